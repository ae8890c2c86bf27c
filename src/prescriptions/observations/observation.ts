import { roleKey } from '../../access/context.js';
import { bareOid } from '../../fhir/elements.js';
import type { RequestLayout } from '../../settings/request-layout.js';
import type { Keyring } from '../../storage/keyring.js';
import type { Answer } from '../answer.js';
import type { OperationRequest, Version } from '../operation.js';
import { documentsOf, filtersOf, patientsOf, type Query } from '../query.js';

/** What one event has shown of one patient. It holds no identity code, medicine or dosage. */
export interface Observation {
  /**
   * - `answer`: a complete one.
   * - `refusal`: Kanta refused to tell this user of the patient, or told only a part.
   * - `rejection`: Kanta rejected a query, perhaps for a filter or for another patient in it.
   * - `purge`: the client has dropped the patient from a list.
   */
  kind: 'answer' | 'refusal' | 'rejection' | 'purge';
  /** The name of Kanta's operation. A purge is of them all. */
  operation?: string;
  holdsAllInUse?: boolean;
  /** A keyed hash. Null for documents that were asked for, but whose patient was not told. */
  patient: string | null;
  client: string;
  /** A keyed hash of the user in their role. */
  role: string;
  /** Left out when the query named no documents. */
  asked?: { ids: string[]; sets: string[] };
  /** The query's other parameters. Left out when they narrow nothing. */
  filters?: Record<string, string[]>;
  fetchedAt?: number;
  versions: Version[];
}

/** One for each patient who was asked for or told of, and one for any documents without a patient. */
export function observationsOf(
  kind: Observation['kind'],
  { operation, context, query }: OperationRequest,
  answer: Answer | undefined,
  keys: Keyring,
): Observation[] {
  const { layout } = operation;
  const resources = answer?.resources ?? [];
  const asked = askedDocuments(query, layout);
  const common = {
    kind,
    operation: operation.name,
    holdsAllInUse: operation.holdsAllInUse,
    client: context.client,
    role: keys.hash(roleKey(context)),
    filters: filtersOf(query, layout),
    fetchedAt: answer?.fetchedAt,
  };
  const versionsOf = (patient: string | null): Version[] =>
    resources.flatMap((each) =>
      each.patient === patient ? (operation.versionOf(each) ?? []) : [],
    );

  const named = patientsOf(query, layout);
  const patients = new Set([...named, ...resources.flatMap(({ patient }) => patient ?? [])]);
  const observations = [...patients].map((patient): Observation => ({
    ...common,
    patient: keys.hash(patient),
    asked,
    versions: versionsOf(patient),
  }));
  if (named.length > 0 || !asked) return observations;

  const found = observations.flatMap(({ versions }) => versions);
  const ids = asked.ids.filter((id) => !found.some((each) => each.id === id));
  const sets = asked.sets.filter((set) => !found.some((each) => each.set === set));
  if (ids.length + sets.length === 0) return observations;
  return [
    ...observations,
    { ...common, patient: null, asked: { ids, sets }, versions: versionsOf(null) },
  ];
}

function askedDocuments(query: Query, layout: RequestLayout): Observation['asked'] {
  const documents = documentsOf(query, layout);
  if (!documents) return undefined;
  const { systems = [] } = layout.parameterFor('document');
  const setSystem = systems.length > 1 ? systems.at(-1) : null;
  const oids = (isSet: boolean): string[] =>
    documents
      .filter(({ system }) => (system === setSystem) === isSet)
      .map(({ value }) => bareOid(value));
  return { ids: oids(false), sets: oids(true) };
}
