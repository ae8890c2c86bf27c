import type { SummaryBody } from '../dto/summary.dto.js';
import type { Issue } from '../fhir/outcome.js';
import { finnishClock, timeSpan } from '../finland/time.js';
import type { ListRow } from '../mapping/medication-list/summary-types.js';
import type { MedicineRow } from '../mapping/medicines/medicines.js';
import type { Coded, Medicine, PrescriptionSummary } from '../mapping/summary/summary-types.js';
import { print } from './output.js';
import { plainText, tableLines } from './table.js';

/** The body of the medicines view or of the medication list. */
export interface MedicinesAnswer extends Omit<SummaryBody, 'prescriptions'> {
  medications?: readonly MedicineRow[];
  medicines?: readonly ListRow[];
}

type Row = MedicineRow | ListRow;

const HEADINGS = ['Medicine', 'State', 'Dosage', 'Prescription', 'Dispensing'];

export function printMedicines(answer: MedicinesAnswer, patients: readonly string[] = []): void {
  const { isTTY, columns } = process.stdout;
  print(medicinesText(answer, patients, isTTY && columns > 0 ? columns : undefined));
}

/** A table for each patient, with a line for each prescription. Warnings are part of the text, and so of any copy. */
export function medicinesText(
  answer: MedicinesAnswer,
  asked: readonly string[],
  width?: number,
): string {
  const { complete, fetchedAt, issues, assumed, medications, medicines } = answer;
  const rows: readonly Row[] = medications ?? medicines ?? [];
  const nothing = complete
    ? `Kanta's answer has no ${medicines ? 'medicines' : 'prescriptions'}.`
    : 'Nothing was received, but the answer is incomplete.';
  const patients = new Set([...asked, ...rows.map(({ patient }) => patient.identityCode)]);
  const tables = [...patients].map((code) => {
    const own = rows.filter(({ patient }) => patient.identityCode === code);
    const name = own.flatMap((row) => row.prescriptions)[0]?.patient.name;
    const lines = own.length > 0 ? tableLines(HEADINGS, own.flatMap(linesOf), width) : [nothing];
    return [plainText(joined([code ?? 'Patient not told', name], ' ')), ...lines];
  });
  const age = fetchedAt
    ? `Fetched from Kanta at ${finnishClock(Date.parse(fetchedAt))}, Finnish time.`
    : "A saved answer of unknown age. The states are judged by today's date.";
  const notes = [
    ...new Set(issues.map(issueLine)),
    ...(assumed.length > 0
      ? [`Assumed, not confirmed: the meaning of ${assumed.join(', ')}.`]
      : []),
    age,
  ];
  return [
    ...(complete ? [] : [['INCOMPLETE ANSWER: prescriptions may be missing.']]),
    ...(tables.length > 0 ? tables : [[nothing]]),
    notes,
  ]
    .map((lines) => lines.join('\n'))
    .join('\n\n');
}

/** The prescriptions that the state rests on come first, so that it never stands beside another's dosage. */
function linesOf(row: Row): string[][] {
  const { medicine, state, reason, facts, prescriptions } = row;
  const stop = 'discontinuation' in row ? row.discontinuation : facts.discontinuation;
  const stateText = joined([
    state === 'unknown' ? `unknown (${reason})` : state,
    stop && `stop ${day(stop.date)}`,
  ]);
  const decides = ({ id }: PrescriptionSummary): number => Number(facts.basedOn.includes(id));
  const all: readonly PrescriptionSummary[] = prescriptions;
  if (all.length === 0) return [[medicineText(medicine), stateText, '', 'none']];
  return all
    .toSorted((one, other) => decides(other) - decides(one))
    .map((prescription, index) => [
      medicineText(prescription.medicine),
      index === 0 ? stateText : '(same medicine)',
      dosageText(prescription),
      prescriptionText(prescription),
      dispensingText(prescription),
    ]);
}

function medicineText(medicine: Medicine | null): string {
  const { name, strength, atc } = medicine ?? {};
  const atcClass = atc && `ATC ${joined([atc.code, atc.display], ' ')}`;
  return joined([name ?? atcClass ?? 'not named', strength], ' ');
}

function dosageText({ dosage }: PrescriptionSummary): string {
  const { text, otherTexts, sic, pauses } = dosage;
  return joined(
    [
      text ?? '(no text: see the summary)',
      ...otherTexts,
      sic ? 'SIC!' : null,
      ...pauses.map(({ start, end }) => `Pause ${day(start)} to ${day(end)}.`),
    ],
    ' ',
  );
}

function prescriptionText(prescription: PrescriptionSummary): string {
  const { validity, authoredOn, version, lastValidDay, hiddenFromGuardians, unmapped } =
    prescription;
  return joined([
    validity === 'valid' && lastValidDay ? `valid to ${lastValidDay}` : validity,
    `written ${day(authoredOn)}`,
    version !== null && version > 1 ? `version ${version}` : null,
    hiddenFromGuardians ? 'hidden from guardians' : null,
    unmapped.length > 0 ? 'has unmapped data' : null,
  ]);
}

function dispensingText({ dispensing, reservation, lock }: PrescriptionSummary): string {
  const { status, statusText, lastDispensedAt } = dispensing;
  return joined([
    nameOf(status) ?? statusText,
    lastDispensedAt && `last ${day(lastDispensedAt)}`,
    reservation && `reservation: ${nameOf(reservation.status) ?? '?'}`,
    lock && `lock: ${nameOf(lock.status) ?? '?'}`,
  ]);
}

function nameOf(coded: Coded | null): string | null {
  return coded && (coded.display ?? `code ${coded.code ?? '?'}`);
}

function issueLine({ severity, prescription, path, message }: Issue): string {
  const place = joined([prescription, path], ' ');
  return plainText(`${severity.toUpperCase()}: ${joined([place, message], ': ')}`);
}

/** A time's Finnish day. What is less precise, or no date at all, stays as Kanta wrote it. */
function day(date: string | null): string {
  const span = date?.includes('T') ? timeSpan(date) : undefined;
  return span ? finnishClock(span.start).slice(0, 10) : (date ?? '?');
}

function joined(parts: readonly (string | null | undefined)[], separator = ', '): string {
  return parts.filter(Boolean).join(separator);
}
