import { isDeepStrictEqual } from 'node:util';
import { timeSpan } from '../../finland/time.js';
import type { Standing, Version } from '../operation.js';
import type { Observation } from './observation.js';

/** How long after it is written a prescription may reach Kanta, or its writer's clock may lag ours. */
const SAVING_MS = 3_600_000;

/** The one rule for every store: whether what is older may no longer be served. */
export function supersedes(newer: Observation, older: Observation): boolean {
  if (newer.patient !== null && newer.patient !== older.patient) return false;
  if (newer.kind === 'purge') return newer.client === older.client;
  if (replacesVersion(newer, older)) return true;

  const lacking = (newer.patient === null ? [] : missingFrom(older, newer)).filter(
    (each) => finds(older, each) !== false,
  );
  // A denial hides prescriptions from some users, so another user's answer counts only if it has a new one.
  // Two operations select differently, so the same holds between them.
  const isOtherSelection = newer.kind === 'answer' && newer.operation !== older.operation;
  if (isOtherSelection && newer.role === older.role && dropsFromUse(newer, older)) return true;
  if (newer.role !== older.role || isOtherSelection)
    return lacking.some((each) => mayBeNewerThan(older, each));

  const isSameQuery = isDeepStrictEqual(newer.filters, older.filters);
  const lost = missingFrom(newer, older).filter((each) => finds(newer, each) ?? isSameQuery);
  if (newer.kind === 'answer') return lost.length + lacking.length > 0;
  return older.kind === 'answer' && (newer.patient !== null || lost.length > 0);
}

/** Every user is shown the same version of a prescription, if any. */
export function replacesVersion(newer: Observation, older: Observation): boolean {
  const sets = new Set(missingFrom(older, newer).map(({ set }) => set));
  if (older.versions.some(({ set }) => sets.has(set))) return true;
  if (newer.operation === older.operation) return false;
  const standings = new Map(older.versions.map(({ id, standing }) => [id, standing]));
  return newer.versions.some(({ id, standing }) => disagree(standing, standings.get(id)));
}

function dropsFromUse({ holdsAllInUse, versions }: Observation, older: Observation): boolean {
  if (!holdsAllInUse) return false;
  const sets = new Set(versions.map(({ set }) => set));
  return older.versions.some(({ isInUse, set }) => isInUse && !sets.has(set));
}

function disagree(one: Standing = {}, other: Standing = {}): boolean {
  return (Object.keys(one) as (keyof Standing)[]).some(
    (fact) => one[fact] !== undefined && other[fact] !== undefined && one[fact] !== other[fact],
  );
}

/** Two operations spell one document differently, so between them only its id and its standing can be compared. */
function missingFrom(one: Observation, other: Observation): Version[] {
  const field = one.operation === other.operation ? 'digest' : 'id';
  const present = new Set(one.versions.map((version) => version[field]));
  return other.versions.filter((version) => !present.has(version[field]));
}

/** Whether the observation's query would find it. Undefined when a filter cannot be judged. */
function finds(
  { asked, filters = {} }: Observation,
  { id, set, matches }: Version,
): boolean | undefined {
  if (asked && !asked.ids.includes(id) && !asked.sets.includes(set)) return false;
  const verdicts = Object.entries(filters).map(([name, values]) => {
    const own = matches[name];
    return own ? values.includes(own) : undefined;
  });
  if (verdicts.includes(false)) return false;
  return verdicts.includes(undefined) ? undefined : true;
}

function mayBeNewerThan({ fetchedAt = 0 }: Observation, { authoredOn }: Version): boolean {
  return (timeSpan(authoredOn ?? '')?.end ?? Infinity) + SAVING_MS > fetchedAt;
}
