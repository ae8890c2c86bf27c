import { statSync } from 'node:fs';
import { InputError, SetupError } from '../failures/command.js';
import { extensionsOf, textOf } from '../fhir/elements.js';
import type { Json, Resource } from '../fhir/json.js';
import { loadValidator, type Validator } from '../fhir/validation/index.js';
import type { MappedAnswer, Prescription } from './answer.js';
import type { Language } from './language.js';
import { summarizeAlone } from './medication-list/alone.js';
import { isMedicationList } from './medication-list/kinds.js';
import { mapList } from './medication-list/map-list.js';
import { type ListCircumstances, listRows, type RowDocument } from './medication-list/rows.js';
import type { ListRow } from './medication-list/summary-types.js';
import { factsOf, type PrescriptionFacts } from './resources/facts.js';
import { mapAnswer } from './resources/map-answer.js';
import type { MappingRules } from './resources/prescription.js';
import { unknownFinder } from './resources/unknowns.js';
import type { Assumption } from './rules/assumptions.js';
import { type CodeLists, finnishNames, loadCodeLists } from './rules/code-lists.js';
import { type Layout, loadLayout } from './rules/layout.js';
import { type Lifecycle, stageOf } from './summary/lifecycle.js';
import { Reader } from './summary/reader.js';
import type { PrescriptionSummary } from './summary/summary-types.js';
import { summarize } from './summary/summary.js';

export { NotABundleError } from './resources/entries.js';

/** The Mapper's injection token. */
export const MAPPER = Symbol('Mapper');

export interface Mapper {
  /**
   * Maps the Bundles of one answer, which it may change. With `patients`, anyone else's
   * prescriptions are withheld. Without `kind`, the answer tells whether it is a medication list.
   * Throws NotABundleError for what is no search result.
   */
  mapAnswer(
    pages: readonly Json[],
    asked?: { patients?: readonly string[]; kind?: 'search' | 'medication-list' },
  ): MappedAnswer;
  summarize(
    prescription: Pick<Prescription, 'id' | 'setId' | 'patient' | 'resource' | 'stops'>,
    language: Language,
  ): PrescriptionSummary;
  /** One row for each medicine of an answer's `medicationList`. */
  summarizeList(
    documents: readonly RowDocument[],
    language: Language,
    circumstances: ListCircumstances,
  ): ListRow[];
  factsOf(prescription: Pick<Prescription, 'resource'>): PrescriptionFacts;
  /** When a medication list's document took effect. */
  effectiveTimeOf(document: Pick<Prescription, 'resource'>): string | null;
  stageOf(summary: PrescriptionSummary): Lifecycle;
  /** The URL that mapped prescriptions claim in `meta.profile`. */
  readonly profile: string;
  /** A code's Finnish name in the code lists. */
  nameOf: (system: string, code: string) => string | undefined;
  /** What the operator's response.yaml has neither confirmed nor corrected. */
  readonly unconfirmed: readonly Assumption[];
  /** The summary's fields whose meaning rests on those. */
  readonly assumedFields: readonly string[];
  /** The same for a medication list's rows. */
  readonly assumedListFields: readonly string[];
}

/** Loads and checks mappings/, with the integrator's files in `mappingsDir` over ours. */
export function createMapper({ mappingsDir }: { mappingsDir?: string } = {}): Mapper {
  return mapperOf(loadMappings(mappingsDir));
}

/** All that a mapper reads from files. */
export interface Mappings {
  layout: Layout;
  lists: CodeLists;
  validator: Validator;
}

export function mapperOf({ layout, lists, validator }: Mappings): Mapper {
  const rules: MappingRules = {
    layout,
    findUnknown: unknownFinder(layout, lists, (url) => validator.knowsExtension(url)),
    validate: (resource, profile) => validator.validate(resource, profile),
  };
  const readerIn =
    (language: Language) =>
    (resource: Resource): Reader =>
      new Reader(resource, layout, lists, language);
  const assumedFields = layout.unconfirmed.flatMap(({ field }) => field ?? []);
  return {
    mapAnswer: (pages, { patients = [], kind } = {}) => {
      const isList = kind ? kind === 'medication-list' : isMedicationList(pages, layout);
      return (isList ? mapList : mapAnswer)(pages, patients, rules);
    },
    summarize: (prescription, language) => {
      const { resource, stops } = prescription;
      const readerOf = readerIn(language);
      return stops
        ? summarizeAlone(prescription, stops, layout, readerOf)
        : summarize(prescription, readerOf(resource));
    },
    summarizeList: (documents, language, circumstances) =>
      listRows(documents, circumstances, layout, readerIn(language)),
    factsOf: ({ resource }) => factsOf(resource, layout),
    effectiveTimeOf: ({ resource }) =>
      textOf(extensionsOf(resource, layout.extensions.effectiveTime)[0]?.valueDateTime),
    stageOf: (summary) => stageOf(summary, layout),
    profile: layout.profile,
    nameOf: finnishNames(lists),
    unconfirmed: layout.unconfirmed,
    assumedFields,
    assumedListFields: [...assumedFields, ...layout.unconfirmedOfList.map(({ field }) => field)],
  };
}

export function loadMappings(folder: string | undefined): Mappings {
  // A mistyped folder would otherwise leave the integrator's corrections silently unused.
  if (folder !== undefined && !statSync(folder, { throwIfNoEntry: false })?.isDirectory()) {
    throw new SetupError(`The mappings folder ${folder} does not exist.`);
  }
  try {
    const [layout, lists] = [loadLayout(folder), loadCodeLists(folder)];
    return { layout, lists, validator: loadValidator(['profiles'], folder) };
  } catch (error) {
    throw error instanceof InputError ? new SetupError(error.message) : error;
  }
}
