import { InputError } from '../../failures/command.js';
import type { TableRow } from '../../files/table.js';
import { holdsIdentityCode } from '../../finland/identity-code.js';

const HEADING =
  /^(potilaan|asiakkaan|patient'?s?|personal)?(henkil[öo]tunnus|hetu|personbeteckning|identitycode)$/;
/** Too vague to choose a column by. Above a column of codes, they still mark the header. */
const VAGUE_HEADING =
  /^(potilas|potilaan|patient|personal|national)?(tunnus|tunniste|sotu|ssn|pic|id|code|personnummer|)$/;

/** Where a patient file has its identity codes. */
export interface CodeColumn {
  column: number;
  /** The first line that can hold a patient. */
  tableStart: number;
  isHeader: (row: TableRow) => boolean;
}

export function findCodeColumn(rows: readonly TableRow[], name: string): CodeColumn {
  return byHeading(rows, name) ?? byContent(rows, name);
}

export function isHeading(cell = ''): boolean {
  return matches(HEADING, cell);
}

function byHeading(rows: readonly TableRow[], name: string): CodeColumn | undefined {
  const header = rows.find(({ cells }) => cells.some(isHeading));
  if (!header) return undefined;
  if (header.cells.filter(isHeading).length > 1) throw severalColumns(name, header);
  const column = header.cells.findIndex(isHeading);
  // Codes under another heading, such as a guardian's, are not patients. Any others may be.
  const mayHoldPatients = (at: number): boolean => {
    const heading = header.cells[at] ?? '';
    return at !== column && (heading === '' || isHeading(heading.replace(/\d/g, '')));
  };
  refuseCodesIn(
    rows.filter(({ line }) => line > header.line),
    mayHoldPatients,
    name,
  );
  return { column, tableStart: header.line + 1, isHeader: ({ cells }) => isHeading(cells[column]) };
}

function byContent(rows: readonly TableRow[], name: string): CodeColumn {
  const first = rows.find(({ cells }) => cells.some(holdsIdentityCode));
  if (!first) throw noCodes(name);
  const column = first.cells.findIndex(holdsIdentityCode);
  // A second column could be a guardian's code, and is not ours to choose or to drop.
  refuseCodesIn(rows, (at) => at !== column, name);
  const header = rows.find(
    ({ line, cells }) => line < first.line && matches(VAGUE_HEADING, cells[column]),
  );
  return { column, tableStart: 1, isHeader: (row) => row === header };
}

function refuseCodesIn(
  rows: readonly TableRow[],
  isRivalColumn: (at: number) => boolean,
  name: string,
): void {
  const rival = rows.find(({ cells }) =>
    cells.some((cell, at) => holdsIdentityCode(cell) && isRivalColumn(at)),
  );
  if (rival) throw severalColumns(name, rival);
}

function matches(heading: RegExp, cell = ''): boolean {
  if (cell.length >= 40) return false;
  const word = cell
    .normalize()
    .toLowerCase()
    .replace(/[\s_:-]/g, '');
  return word !== '' && heading.test(word);
}

export function noCodes(name: string): InputError {
  return new InputError(`${name} holds no identity codes.`);
}

function severalColumns(name: string, { line }: TableRow): InputError {
  return new InputError(
    `${name}, line ${line}: identity codes stand in several columns. ` +
      'Put one patient on each line, and head that column alone "Henkilötunnus".',
  );
}
