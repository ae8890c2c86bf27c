import { distinct } from '../../fhir/elements.js';
import type {
  Discontinuation,
  Medicine,
  MedicineId,
  Period,
  PrescriptionSummary,
} from '../summary/summary-types.js';
import { latestFirst } from './dates.js';
import {
  type ListFacts,
  type MedicineState,
  type Reason,
  STATE_OF_REASON,
  type Verdict,
  verdictOn,
} from './medicine-state.js';

/** One medicine's continuum. It is our reading of prescriptions, not the national medication list. */
export interface MedicineRow {
  patient: { identityCode: string | null };
  medicineId: MedicineId | null;
  medicine: Medicine;
  state: MedicineState;
  reason: Reason;
  facts: {
    /** The ids of the prescriptions that the state rests on. */
    basedOn: string[];
    lastValidDay: string | null;
    pauses: Period[];
    /** Also one whose date is still to come. */
    discontinuation: Discontinuation | null;
  };
  /** Newest first, with replaced versions. */
  prescriptions: PrescriptionSummary[];
}

type Continuum = [PrescriptionSummary, ...PrescriptionSummary[]];

export interface Circumstances {
  now: number;
  isComplete: boolean;
}

/** One row for each continuum, the most recently prescribed first. */
export function groupMedicines(
  summaries: readonly PrescriptionSummary[],
  circumstances: { now: number; isComplete: boolean },
): MedicineRow[] {
  const continua = new Map<unknown, Continuum>();
  for (const summary of newestFirst(summaries)) {
    const key = continuumKey(summary) ?? Symbol();
    const continuum = continua.get(key);
    if (continuum) continuum.push(summary);
    else continua.set(key, [summary]);
  }
  const judge = stateJudge(summaries, circumstances);
  return [...continua.values()].map((prescriptions) => {
    const { leading = prescriptions[0], ...judged } = judge(prescriptions, { stops: [] });
    const { patient, medicineId, medicine } = leading;
    return {
      patient: { identityCode: patient.identityCode },
      medicineId,
      medicine,
      ...judged,
      prescriptions,
    };
  });
}

interface Judgement extends Pick<MedicineRow, 'state' | 'reason' | 'facts'> {
  /** The prescription that speaks for the row. */
  leading: PrescriptionSummary | undefined;
}

/** Judges one continuum at a time, of an answer that has all these prescriptions. */
export function stateJudge(
  summaries: readonly PrescriptionSummary[],
  { now, isComplete }: Circumstances,
): (prescriptions: readonly PrescriptionSummary[], listed: ListFacts) => Judgement {
  const isCurrent = currentVersions(summaries, setKey);
  const disputed = disputedSets(summaries.filter(isCurrent));

  function reasonFor(isReplaced: boolean, verdict: Verdict): Reason {
    // What is missing could be a cancellation, a correction or a newer prescription of any medicine.
    if (!isComplete) return 'incomplete-answer';
    if (isReplaced) return 'replaced-by-newer-version';
    const isDisputed = verdict.basedOn.some((each) => disputed.has(setKey(each) ?? ''));
    return isDisputed ? 'conflicting-facts' : verdict.reason;
  }

  return (prescriptions, listed) => {
    const current = prescriptions.filter(isCurrent);
    const verdict = verdictOn(current, listed, now);
    const basedOn = current.length > 0 ? verdict.basedOn : prescriptions;
    const leading = basedOn[0] ?? current[0];
    const reason = reasonFor(current.length === 0 && prescriptions.length > 0, verdict);
    return {
      leading,
      state: STATE_OF_REASON[reason],
      reason,
      facts: {
        basedOn: basedOn.map(({ id }) => id),
        lastValidDay: leading?.lastValidDay ?? null,
        pauses: [...distinct(basedOn.flatMap(({ dosage }) => dosage.pauses))],
        discontinuation: current.find((each) => each.discontinuation)?.discontinuation ?? null,
      },
    };
  };
}

/** Tells whether a document may be the latest version of its set. */
export function currentVersions<Document extends { version: number | null }>(
  documents: readonly Document[],
  setOf: (document: Document) => string | undefined,
): (document: Document) => boolean {
  const latest = new Map<string, number>();
  for (const document of documents) {
    const set = setOf(document);
    if (set) latest.set(set, Math.max(document.version ?? 0, latest.get(set) ?? 0));
  }
  return (document) =>
    document.version === null || document.version >= (latest.get(setOf(document) ?? '') ?? 0);
}

/** Prescriptions with several versions that may be the latest, which differ in validity. */
function disputedSets(current: readonly PrescriptionSummary[]): Set<string> {
  const validities = new Map<string, string>();
  const disputed = new Set<string>();
  for (const summary of current) {
    const set = setKey(summary);
    if (!set) continue;
    if ((validities.get(set) ?? summary.validity) !== summary.validity) disputed.add(set);
    validities.set(set, summary.validity);
  }
  return disputed;
}

/** Undefined for one that stands alone. */
function continuumKey({ patient, medicineId }: PrescriptionSummary): string | undefined {
  if (!patient.identityCode || !medicineId?.id || medicineId.part === null) return undefined;
  return JSON.stringify([patient.identityCode, medicineId.id, medicineId.part]);
}

function setKey({ patient, setId }: PrescriptionSummary): string | undefined {
  return patient.identityCode && setId ? JSON.stringify([patient.identityCode, setId]) : undefined;
}

export function newestFirst<Summary extends PrescriptionSummary>(
  summaries: readonly Summary[],
): Summary[] {
  const byVersion = summaries.toSorted((one, other) => (other.version ?? 0) - (one.version ?? 0));
  return latestFirst(byVersion, ({ authoredOn }) => authoredOn);
}
