import { generatedIdentityCode } from '../../dist/sandbox/register/generate.js';
import { patientOfId, setIdOf } from '../../dist/sandbox/register/ids.js';
import { PRESCRIBERS } from '../../dist/sandbox/resources/parties.js';

export const PATIENTS = Array.from({ length: 24 }, (_, index) => generatedIdentityCode(index));
/** Each patient's second prescription is denied to all but this user. */
export const PRESCRIBER = PRESCRIBERS.usual.id;
export const USERS = [PRESCRIBER, '999900'];
/** docs/api.md promises that an older answer follows a newer one for no longer than this. */
const SPREAD_MS = 2000;
const MOST_PRESCRIPTIONS = 6;

/** What is true in Kanta and what callers were told, against which each answer is judged. */
export class Ledger {
  counts = {};
  failures = [];
  /** Each answer that held patient data, for the audit log to account for. */
  disclosures = [];
  feedReadings = [];
  /** For each patient: when each version of the first prescription was made, and first shown. */
  patients = new Map(
    PATIENTS.map((code) => [code, { madeAt: [0], shownAt: [], sets: [setIdOf(code, 0)] }]),
  );

  count(name, amount = 1) {
    this.counts[name] = (this.counts[name] ?? 0) + amount;
  }

  fail(text) {
    this.failures.push(text);
  }

  addDenied(sandbox, patient) {
    sandbox.change(patient, 'deny', this.prescribe(sandbox, patient));
  }

  prescribe(sandbox, patient) {
    const { sets } = this.patients.get(patient);
    if (sets.length >= MOST_PRESCRIPTIONS) return undefined;
    sets.push(sandbox.change(patient, 'prescribe').setId);
    return sets.at(-1);
  }

  correct(sandbox, patient) {
    sandbox.change(patient, 'correct');
    this.patients.get(patient).madeAt.push(Date.now());
  }

  setsFor(patient, user) {
    return this.patients.get(patient).sets.filter((_, index) => index !== 1 || user === PRESCRIBER);
  }

  /** From 0. Undefined for a document of another prescription. */
  versionOf(patient, id) {
    const first = setIdOf(patient, 0);
    if (id === first) return 0;
    return id.startsWith(`${first}.`) ? Number(id.slice(first.length + 1)) - 1 : undefined;
  }

  /** `freshAsOf` is the earliest time at which the answer says, or implies, that Kanta gave it. */
  judge({ patient, user, ids, askedAt, freshAsOf, requestId }) {
    const { madeAt, shownAt } = this.patients.get(patient);
    const wrong = (what) => this.fail(`Request ${requestId}: ${what}.`);
    const version = ids.map((id) => this.versionOf(patient, id)).find((each) => each !== undefined);
    if (ids.some((id) => patientOfId(id) !== patient)) wrong("another patient's prescription");
    if (ids.includes(setIdOf(patient, 1)) !== (user === PRESCRIBER)) wrong("another user's answer");
    if (version === undefined) return wrong('a prescription is missing');
    if (madeAt[version + 1] < freshAsOf) wrong('old data that looks fresh');
    if (shownAt.slice(version + 1).some((at) => at < askedAt - SPREAD_MS))
      wrong('an outdated answer');
    shownAt[version] ??= Date.now();
    this.disclosures.push({ requestId, patient, user, ids });
  }
}
