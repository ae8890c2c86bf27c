import { at, bareOid, objectsOf, textOf } from '../../fhir/elements.js';
import type { JsonObject, Resource } from '../../fhir/json.js';
import type { Language } from '../language.js';
import type { CodeLists, Names } from '../rules/code-lists.js';
import type { Layout } from '../rules/layout.js';
import { type Element, ElementReader, type Read } from './element-reader.js';
import type { Amount, AmountRange, Coded } from './summary-types.js';

/** Says only that an identifier's value is a URI. */
const URI_SYSTEM = 'urn:ietf:rfc:3986';

/** Reads FHIR's datatypes into the summary's, with code names in the caller's language. */
export class Reader extends ElementReader {
  constructor(
    request: Resource,
    readonly layout: Layout,
    private readonly lists: CodeLists,
    private readonly language: Language,
  ) {
    super(request);
  }

  codedExtension(holders: Element, urls: readonly string[], system?: string): Coded | null {
    return this.extension(holders, urls, (holder, name) => this.concept(holder, name, system));
  }

  /**
   * A Coding, or of CodeableConcepts the coding in `system`, else the first, else the text. Null
   * when that coding's system has another code beside it.
   */
  concept(holder: Element, name: string, system?: string): Coded | null {
    const concepts = objectsOf(at(holder, name));
    const codings = concepts.flatMap((each) => ('code' in each ? [each] : objectsOf(each.coding)));
    const coding = codings.find((each) => system && each.system === system) ?? codings[0];
    if (codings.some((each) => each.system === coding?.system && each.code !== coding?.code)) {
      return null;
    }
    return this.log.attempt(() => {
      const coded = this.coding(coding);
      const concept = concepts.length === 1 ? concepts[0] : undefined;
      coded.display ??= this.text(concept, 'text');
      this.repeats(concept, 'text', coded.display, ...this.allNames(coded));
      return (coded.code ?? coded.display) === null ? null : coded;
    });
  }

  /** A concept's name or code, for a field of plain text. The concept itself stays unmapped. */
  label(concept: JsonObject): string | null {
    const coded = this.log.peek(() => this.concept({ concept }, 'concept'));
    return coded?.display ?? coded?.code ?? null;
  }

  coding(coding: JsonObject | undefined): Coded {
    const coded = { system: this.text(coding, 'system'), code: this.text(coding, 'code') };
    this.repeats(coding, 'display', ...this.allNames(coded));
    return { ...coded, display: this.name(coded) ?? this.text(coding, 'display') };
  }

  readonly amount: Read<Amount> = (holder, name) => {
    const quantity = at(holder, name);
    const value = this.number(quantity, 'value');
    if (value === null) return null;
    const coded = { system: this.text(quantity, 'system'), code: this.text(quantity, 'code') };
    const comparator = this.text(quantity, 'comparator');
    // The prescriber saw Kanta's word for the unit, so only a translation takes its place.
    const translated = this.language === 'fi' ? undefined : this.names(coded)?.[this.language];
    this.repeats(quantity, 'unit', coded.code, ...this.allNames(coded));
    const unit = translated ?? this.text(quantity, 'unit') ?? this.name(coded) ?? null;
    return { value, ...(comparator ? { comparator } : {}), unit, ...coded };
  };

  /** An Identifier's bare OID. */
  readonly oid: Read<string> = (holder, name) => {
    const identifier = at(holder, name);
    this.repeats(identifier, 'system', URI_SYSTEM);
    const value = this.text(identifier, 'value');
    return value && bareOid(value);
  };

  range(holder: Element, name: string): AmountRange | null {
    const range = this.element(holder, name);
    return range ? { low: this.amount(range, 'low'), high: this.amount(range, 'high') } : null;
  }

  /** The one value that the holder's identifiers in these systems have. */
  identifier(
    holder: Element,
    systems: readonly string[],
    tidy = (value: string): string => value,
  ): string | null {
    const ours = objectsOf(at(holder, 'identifier')).filter(
      ({ system, value }) => systems.includes(textOf(system) ?? '') && textOf(value),
    );
    return this.agreed(ours, (identifier) => {
      this.text(identifier, 'system');
      this.repeats(identifier, 'use', 'official', 'usual');
      return tidy(this.text(identifier, 'value') ?? '');
    });
  }

  /** Consumes the identifier that gave a value which the summary shows. */
  repeatsIdentifier(
    holder: Element,
    systems: readonly string[],
    tidy: (value: string) => string,
    shown: string | null,
  ): void {
    this.log.attempt(
      () => this.identifier(holder, systems, tidy),
      (value) => value === shown,
    );
  }

  private names({ system, code }: Omit<Coded, 'display'>): Names | undefined {
    return this.lists.get(system ?? '')?.get(code ?? '');
  }

  private allNames(coded: Omit<Coded, 'display'>): string[] {
    return Object.values(this.names(coded) ?? {});
  }

  private name(coded: Omit<Coded, 'display'>): string | undefined {
    const names = this.names(coded);
    return names?.[this.language] ?? names?.fi;
  }
}
