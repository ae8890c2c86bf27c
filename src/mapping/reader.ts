import {
  at,
  booleanOf,
  extensionsOf,
  listOf,
  numberOf,
  objectsOf,
  sole,
  textOf,
  valueOf,
} from '../fhir/elements.js';
import { isObject, type Json, type JsonObject, type Resource } from '../fhir/json.js';
import type { CodeLists, Names } from './code-lists.js';
import type { Language } from './language.js';
import type { Layout } from './layout.js';
import type { Amount, AmountRange, Coded } from './summary-types.js';

type Element = Json | undefined;

/**
 * Reads one prescription for its summary. It remembers which extensions it has made sense of, so
 * that all the others can be shown as they came. `holders` is one element or a list of them.
 */
export class Reader {
  readonly understood = new Set<JsonObject>();

  constructor(
    readonly request: Resource,
    readonly layout: Layout,
    private readonly lists: CodeLists,
    private readonly language: Language,
  ) {}

  /** Extensions with parts, each of which is then read by itself. */
  groups(holders: Element, urls: readonly string[]): JsonObject[] {
    const found = listOf(holders).flatMap((holder) => extensionsOf(holder, urls));
    for (const each of found) if (valueOf(each) === undefined) this.understood.add(each);
    return found;
  }

  /** The value on which the extensions agree. Null when there is none, or they differ. */
  agreed<T>(extensions: readonly JsonObject[], convert: (value: Element) => T | null): T | null {
    const value = sole(extensions.map((each) => convert(valueOf(each)))) ?? null;
    if (value !== null) for (const each of extensions) this.understood.add(each);
    return value;
  }

  value<T>(
    holders: Element,
    urls: readonly string[],
    convert: (value: Element) => T | null,
  ): T | null {
    const found = listOf(holders).flatMap((holder) => extensionsOf(holder, urls));
    return this.agreed(found, convert);
  }

  text(holders: Element, urls: readonly string[]): string | null {
    return this.value(holders, urls, textOf);
  }

  flag(holders: Element, urls: readonly string[]): boolean | null {
    return this.value(holders, urls, booleanOf);
  }

  coded(holders: Element, urls: readonly string[], system?: string): Coded | null {
    return this.value(holders, urls, (value) => this.concept(value, system));
  }

  /**
   * A Coding, or of CodeableConcepts the coding in `system`, else the first, else the text. Null
   * when that coding's system has another code beside it.
   */
  concept(element: Element, system?: string): Coded | null {
    const concepts = objectsOf(element);
    const codings = concepts.flatMap((each) => ('code' in each ? [each] : objectsOf(each.coding)));
    const coding = codings.find((each) => system && each.system === system) ?? codings[0];
    if (codings.some((each) => each.system === coding?.system && each.code !== coding?.code)) {
      return null;
    }
    const coded = this.coding(coding ?? {});
    coded.display ??= concepts.length === 1 ? textOf(at(concepts[0], 'text')) : null;
    return (coded.code ?? coded.display) === null ? null : coded;
  }

  coding(coding: JsonObject): Coded {
    const [system, code] = [textOf(coding.system), textOf(coding.code)];
    return { system, code, display: this.name(system, code) ?? textOf(coding.display) };
  }

  readonly amount = (quantity: Element): Amount | null => {
    if (!isObject(quantity)) return null;
    const value = numberOf(quantity.value);
    if (value === null) return null;
    const [system, code] = [textOf(quantity.system), textOf(quantity.code)];
    const comparator = textOf(quantity.comparator);
    // The prescriber saw Kanta's word for the unit, so only a translation takes its place.
    const translated =
      this.language === 'fi' ? undefined : this.names(system, code)?.[this.language];
    const unit = translated ?? textOf(quantity.unit) ?? this.name(system, code) ?? null;
    return { value, ...(comparator ? { comparator } : {}), unit, system, code };
  };

  range(range: Element): AmountRange | null {
    if (!isObject(range)) return null;
    return { low: this.amount(range.low), high: this.amount(range.high) };
  }

  private names(system: string | null, code: string | null): Names | undefined {
    return this.lists.get(system ?? '')?.get(code ?? '');
  }

  private name(system: string | null, code: string | null): string | undefined {
    const names = this.names(system, code);
    return names?.[this.language] ?? names?.fi;
  }
}
