import { InputError } from '../failures/command.js';
import { parseTable, type TableRow } from '../files/table.js';
import { decodeText } from '../files/text.js';
import {
  holdsIdentityCode,
  identityCodeFault,
  tidyIdentityCode,
} from '../finland/identity-code.js';

const HEADING =
  /^(potilaan|asiakkaan|patient'?s?|personal)?(henkil[öo]tunnus|hetu|personbeteckning|identitycode)$/;
const MAX_LINES_TOLD = 20;

/** The distinct identity codes in a CSV or text file. One bad row refuses the whole file. */
export function parsePatientFile(bytes: Uint8Array, name: string): string[] {
  const rows = parseTable(decodeText(bytes, name), name);
  const { column, firstRow } = byHeading(rows, name) ?? byContent(rows, name);
  const patients = new Set<string>();
  const faults: string[] = [];
  for (const [index, { line, cells }] of rows.entries()) {
    const cell = cells[column] ?? '';
    if (index < firstRow || isHeading(cell)) {
      if (cells.some(holdsIdentityCode))
        faults.push(`line ${line}: an identity code stands outside the table`);
      continue;
    }
    // Some exports write ="…" to keep Excel from reading a code as a number.
    const code = tidyIdentityCode(cell.replace(/^="(.*)"$/, '$1'));
    const fault = code === '' ? 'the identity code is missing' : identityCodeFault(code);
    if (fault) faults.push(`line ${line}: ${fault}`);
    else patients.add(code);
  }
  if (faults.length > 0) {
    const more =
      faults.length > MAX_LINES_TOLD ? `; and ${faults.length - MAX_LINES_TOLD} more` : '';
    throw new InputError(
      `${name} was not imported: ${faults.slice(0, MAX_LINES_TOLD).join('; ')}${more}.`,
    );
  }
  if (patients.size === 0) throw noCodes(name);
  return [...patients];
}

interface Place {
  column: number;
  firstRow: number;
}

function isHeading(cell: string): boolean {
  return (
    cell.length < 40 &&
    HEADING.test(
      cell
        .normalize()
        .toLowerCase()
        .replace(/[\s_:-]/g, ''),
    )
  );
}

function byHeading(rows: readonly TableRow[], name: string): Place | undefined {
  const index = rows.findIndex(({ cells }) => cells.some(isHeading));
  const header = rows[index];
  if (!header) return undefined;
  if (header.cells.filter(isHeading).length > 1) throw severalColumns(name, header);
  return { column: header.cells.findIndex(isHeading), firstRow: index + 1 };
}

function byContent(rows: readonly TableRow[], name: string): Place {
  const column = rows
    .find(({ cells }) => cells.some(holdsIdentityCode))
    ?.cells.findIndex(holdsIdentityCode);
  if (column === undefined) throw noCodes(name);
  // A second column could be a guardian's code, and is not ours to choose or to drop.
  const rival = rows.find(({ cells }) =>
    cells.some((cell, at) => at !== column && holdsIdentityCode(cell)),
  );
  if (rival) throw severalColumns(name, rival);
  // Titles come first. A row with a long number in that column is no title, but a mistyped code.
  return { column, firstRow: rows.findIndex(({ cells }) => /\d{5}/.test(cells[column] ?? '')) };
}

function noCodes(name: string): InputError {
  return new InputError(`${name} holds no identity codes.`);
}

function severalColumns(name: string, { line }: TableRow): InputError {
  return new InputError(
    `${name}, line ${line}: identity codes stand in several columns. ` +
      'Put one patient on each line, and head that column alone "Henkilötunnus".',
  );
}
