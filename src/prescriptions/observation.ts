import { type AccessContext, roleKey } from '../access/context.js';
import { bareOid } from '../fhir/elements.js';
import type { RequestLayout } from '../settings/request-layout.js';
import type { Keyring } from '../storage/keyring.js';
import type { KeptPrescription } from './answer.js';
import { filtersOf, patientsOf, type Query } from './query.js';

/** One version of a prescription, as Kanta sent it. */
interface Version {
  id: string;
  set: string;
  digest: string;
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
  /** A keyed hash of the query's other parameters. Left out when they narrow nothing. */
  filters?: string;
  versions: Version[];
}

/** The one rule for every store: whether what is older may no longer be served. */
export function supersedes(newer: Observation, older: Observation): boolean {
  if (newer.patient !== null && newer.patient !== older.patient) return false;
  if (newer.kind === 'purge') return newer.client === older.client;

  // Every user is shown the same version of a prescription, if any.
  const gained = missingFrom(older, newer.versions);
  const sets = new Set(gained.length > 0 ? older.versions.map(({ set }) => set) : []);
  if (gained.some(({ set }) => sets.has(set))) return true;

  // A denial hides a prescription from some users only, so the rest holds within one role.
  if (newer.role !== older.role) return false;
  const lost = missingFrom(newer, older.versions).filter((each) => asksFor(newer, each));
  if (newer.kind !== 'answer') {
    return older.kind === 'answer' && (newer.patient !== null || lost.length > 0);
  }
  // What Kanta's filters match is not known, except that a query without any finds the most.
  const finds = (one: Observation, other: Observation): boolean =>
    one.filters === undefined || one.filters === other.filters;
  if (lost.length > 0 && finds(newer, older)) return true;
  const mayBelong = newer.patient !== null && (finds(older, newer) || finds(newer, older));
  return mayBelong && gained.some((each) => asksFor(older, each));
}

function missingFrom({ versions }: Observation, wanted: readonly Version[]): Version[] {
  const digests = new Set(versions.map(({ digest }) => digest));
  return wanted.filter(({ digest }) => !digests.has(digest));
}

function asksFor({ asked }: Observation, { id, set }: Version): boolean {
  return !asked || asked.ids.includes(id) || asked.sets.includes(set);
}

export interface Outcome {
  kind: Observation['kind'];
  context: AccessContext;
  query: Query;
  prescriptions: readonly KeptPrescription[];
}

/** One for each patient who was asked for or told of, and one for any documents without a patient. */
export function observationsOf(
  { kind, context, query, prescriptions }: Outcome,
  layout: RequestLayout,
  keys: Keyring,
): Observation[] {
  const filters = filtersOf(query, layout);
  const asked = documentsOf(query, layout);
  const common = {
    kind,
    client: context.client,
    role: keys.hash(roleKey(context)),
    filters: filters && keys.hash(filters),
  };
  const versionsOf = (patient: string | null): Version[] =>
    prescriptions
      .filter((each) => each.patient === patient)
      .map(({ id, setId, digest }) => ({ id, set: setId ?? id, digest }));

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

function documentsOf(query: Query, layout: RequestLayout): Observation['asked'] {
  const { name, systems = [] } = layout.parameterFor('document');
  const setSystem = systems.length > 1 ? systems.at(-1) : null;
  const oids = (isSet: boolean): string[] =>
    (query[name] ?? [])
      .filter(({ system }) => (system === setSystem) === isSet)
      .map(({ value }) => bareOid(value));
  return query[name] && { ids: oids(false), sets: oids(true) };
}
