import { InputError } from '../../failures/command.js';
import { parseTable, type TableRow } from '../../files/table.js';
import { decodeText, isZip } from '../../files/text.js';
import { readWorkbook } from '../../files/workbook.js';
import {
  holdsIdentityCode,
  identityCodeFault,
  tidyIdentityCode,
} from '../../finland/identity-code.js';
import type { Settings } from '../../settings/settings.js';
import type { Task } from '../../workers/task.js';
import type { Workers } from '../../workers/workers.js';
import { tooManyPatients } from './list-request.js';
import { findCodeColumn, isHeading, noCodes } from './patient-column.js';

export interface PatientFile {
  /** Each once. */
  patients: string[];
  /** The lines that held text but were not imported, the header apart. */
  skippedLines: number[];
}

const MAX_LINES_TOLD = 20;
/** Digits for a date, a sign and digits for the number, give or take a typo in any of them. */
const NEARLY_A_CODE =
  /(?<![\dA-Z.])(?:[\dO]{5,7}|\d\d\.\d\d\.\d\d) ?[-+–A-FU-Y ] ?\d{2,3} ?[\dA-Z](?![\dA-Z]|[.:]\d)/;

interface Input {
  bytes: Uint8Array;
  /** What errors call the file. */
  name: string;
  limits: Pick<Settings['limits'], 'workbookMegabytes' | 'listPatients'>;
}

interface Unpacked extends Input {
  /** Of a workbook, as JSON. */
  sheets: Buffer | undefined;
}

const FIND_PATIENTS: Task<Unpacked, PatientFile> = {
  kind: 'list',
  file: 'sync/lists/patient-file.js',
  run: patientsIn,
  takesBytes: true,
};

/** Reads CSV, plain text or .xlsx. Each line is imported or named as skipped, or refuses the file. */
export async function readPatientFile(
  file: Input,
  workers: Pick<Workers, 'runInThread'>,
): Promise<PatientFile> {
  const { bytes, name, limits } = file;
  // Not from the thread, whose end would leave the workbook's process to nobody.
  const sheets = isZip(bytes)
    ? await readWorkbook(bytes, name, limits.workbookMegabytes)
    : undefined;
  return workers.runInThread(FIND_PATIENTS, { ...file, sheets });
}

export function patientsIn({ bytes, sheets, name, limits }: Unpacked): PatientFile {
  const rows = sheets
    ? patientSheet(JSON.parse(sheets.toString()) as TableRow[][], name)
    : parseTable(decodeText(bytes, name), name);
  refuseLines(name, rows.flatMap(swallowedPatients));

  const { column, tableStart, isHeader } = findCodeColumn(rows, name);
  const patients = new Set<string>();
  const skipped = new Set<number>();
  const faults: string[] = [];
  for (const row of rows) {
    const { line, cells, mayHideRows } = row;
    // Some exports write ="…" to keep Excel from reading a code as a number.
    const code = tidyIdentityCode(cells[column]?.replace(/^="(.*)"$/, '$1') ?? '');
    if (line >= tableStart && isMeantAsCode(code)) {
      const fault = identityCodeFault(code);
      if (fault) faults.push(`line ${line}: ${fault}`);
      else patients.add(code);
    } else if (cells.some(holdsIdentityCode)) {
      faults.push(`line ${line}: an identity code stands outside the table's column of codes`);
    } else if (!isHeader(row)) skipped.add(line);

    if (mayHideRows || skipped.has(line)) {
      const hasNoPatient = (text: string): boolean =>
        /[\p{L}\d]/u.test(text) && !holdsIdentityCode(text);
      for (const each of spannedLines(row, hasNoPatient)) skipped.add(each);
    }
  }
  refuseLines(name, faults);
  if (patients.size === 0) throw noCodes(name);
  if (patients.size > limits.listPatients) throw tooManyPatients(limits.listPatients);
  return { patients: [...patients], skippedLines: [...skipped] };
}

/** Tells a code, however mistyped, from a title, a total, a date or a remark. */
function isMeantAsCode(cell: string): boolean {
  const isLongNumber = /\d{6}/.test(cell) && !/\s/.test(cell);
  return holdsIdentityCode(cell) || NEARLY_A_CODE.test(cell) || isLongNumber;
}

/** A stray quotation mark, such as a ditto, makes the lines up to the next one into a single cell. */
function swallowedPatients(row: TableRow): string[] {
  const cause = `an identity code is lost in the row of line ${row.line}, whose quotation marks span lines`;
  return spannedLines(row, holdsIdentityCode)
    .slice(1)
    .map((line) => `line ${line}: ${cause}`);
}

function spannedLines(
  { line, spanned = [] }: TableRow,
  holds: (text: string) => boolean,
): number[] {
  return spanned.flatMap((text, index) => (holds(text) ? [line + index] : []));
}

function patientSheet(sheets: readonly TableRow[][], name: string): TableRow[] {
  const withCodes = sheets.filter((rows) =>
    rows.some(
      ({ cells }, index) =>
        cells.some(holdsIdentityCode) || (cells.some(isHeading) && index < rows.length - 1),
    ),
  );
  if (withCodes.length < 2) return withCodes[0] ?? sheets[0] ?? [];
  const numbers = withCodes.map((rows) => sheets.indexOf(rows) + 1).join(', ');
  throw new InputError(`${name} has patients on sheets ${numbers}. Keep them on one sheet.`);
}

function refuseLines(name: string, faults: readonly string[]): void {
  if (faults.length === 0) return;
  const more = faults.length > MAX_LINES_TOLD ? `; and ${faults.length - MAX_LINES_TOLD} more` : '';
  throw new InputError(
    `${name} was not imported: ${faults.slice(0, MAX_LINES_TOLD).join('; ')}${more}.`,
  );
}
