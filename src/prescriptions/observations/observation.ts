import { type AccessContext, roleKey } from '../../access/context.js';
import { bareOid } from '../../fhir/elements.js';
import type { RequestLayout } from '../../settings/request-layout.js';
import type { Keyring } from '../../storage/keyring.js';
import type { Answer, KeptPrescription } from '../answer.js';
import { filtersOf, patientsOf, type Query } from '../query.js';

/** One version of a prescription, as Kanta sent it. */
export interface Version {
  id: string;
  set: string;
  digest: string;
  authoredOn: string | null;
  /** Its value for each of Kanta's parameters whose meaning is known. */
  matches: Partial<Record<string, string | null>>;
}

/** What one event has shown of one patient. It holds no identity code, medicine or dosage. */
export interface Observation {
  /**
   * - `answer`: a complete one.
   * - `refusal`: Kanta refused to tell this user of the patient, or told only a part.
   * - `rejection`: Kanta rejected a query, perhaps for a filter or for another patient in it.
   * - `purge`: the client has dropped the patient from a list.
   */
  kind: 'answer' | 'refusal' | 'rejection' | 'purge';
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

export interface Outcome {
  kind: Observation['kind'];
  context: AccessContext;
  query: Query;
  answer?: Answer;
}

/** One for each patient who was asked for or told of, and one for any documents without a patient. */
export function observationsOf(
  { kind, context, query, answer }: Outcome,
  layout: RequestLayout,
  keys: Keyring,
): Observation[] {
  const prescriptions = answer?.prescriptions ?? [];
  const asked = documentsOf(query, layout);
  const common = {
    kind,
    client: context.client,
    role: keys.hash(roleKey(context)),
    filters: filtersOf(query, layout),
    fetchedAt: answer?.fetchedAt,
  };
  const versionsOf = (patient: string | null): Version[] =>
    prescriptions.filter((each) => each.patient === patient).map(versionOf);

  const named = patientsOf(query, layout);
  const patients = new Set([...named, ...prescriptions.flatMap(({ patient }) => patient ?? [])]);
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

function versionOf({ id, setId, digest, facts }: KeptPrescription): Version {
  const { authoredOn, messageType, prescriberId, prescribingUnitId } = facts;
  const matches = {
    statusReason: messageType,
    assignedAuthorId: prescriberId,
    representedOrganizationId: prescribingUnitId,
  };
  return { id, set: setId ?? id, digest, authoredOn, matches };
}

function documentsOf(query: Query, layout: RequestLayout): Observation['asked'] {
  const { name, systems = [] } = layout.parameterFor('document');
  const setSystem = systems.length > 1 ? systems.at(-1) : null;
  const oids = (isSet: boolean): string[] =>
    (query[name] ?? [])
      .filter(({ system }) => (system === setSystem) === isSet)
      .map(({ value }) => bareOid(value));
  return query[name] && { ids: oids(false), sets: oids(true) };
}
