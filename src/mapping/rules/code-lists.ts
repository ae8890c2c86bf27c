import { basename } from 'node:path';
import { SetupError } from '../../failures/command.js';
import { bareOid } from '../../fhir/elements.js';
import { mappingFolder } from '../../files/mappings.js';
import { parseTable, type TableRow } from '../../files/table.js';
import { readText } from '../../files/text.js';
import { type Language, LANGUAGES } from '../language.js';

export type Names = Partial<Record<Language, string>>;

/** Names by system, then by code. */
export type CodeLists = ReadonlyMap<string, ReadonlyMap<string, Names>>;

/** Our own headings and those of THL's code service, the preferred first, as `plain` spells them. */
const HEADINGS = {
  system: ['system', 'koodisto'],
  code: ['code', 'codeid', 'koodi', 'koodiarvo', 'tunniste'],
  fi: ['fi', 'longname', 'pitkanimi', 'nimi', 'shortname', 'lyhytnimi'],
  sv: ['sv', 'alangtnamn', 'langtnamn', 'akortnamn', 'kortnamn'],
  en: ['en', 'alongname', 'ashortname'],
};

const OID = /[0-2](?:\.\d+){2,}/;

/** Our tables, then the integrator's, whose names win. */
export function loadCodeLists(overrideDir?: string): CodeLists {
  const lists = new Map<string, Map<string, Names>>();
  for (const file of mappingFolder('codes', overrideDir)) {
    // Notes may lie beside the tables, and Excel keeps a lock file beside an open one.
    if (/^~\$|\.md$/i.test(basename(file))) continue;
    for (const { system, code, names } of readCodes(file)) {
      const list = lists.get(system) ?? new Map<string, Names>();
      lists.set(system, list.set(code, { ...list.get(code), ...names }));
    }
  }
  return lists;
}

export function finnishNames(
  lists: CodeLists,
): (system: string, code: string) => string | undefined {
  return (system, code) => lists.get(system)?.get(code)?.fi;
}

function* readCodes(file: string): Generator<{ system: string; code: string; names: Names }> {
  const { header, rows } = splitAtHeader(file);
  const headings = header.cells.map(plain);
  const seen = new Map<string, { line: number; names: string }>();
  for (const { line, cells } of rows) {
    const fault = (cause: string): SetupError => new SetupError(`${file}, line ${line}: ${cause}.`);
    const cell = (column: keyof typeof HEADINGS): string | undefined =>
      HEADINGS[column].map((heading) => cells[headings.indexOf(heading)]).find(Boolean);
    if (cells.slice(headings.length).some(Boolean)) {
      throw fault('the row has more cells than the header. Quote a name that holds the delimiter');
    }
    const names: Names = {};
    for (const language of LANGUAGES) {
      const name = cell(language)?.normalize().replace(/\s+/g, ' ');
      if (name) names[language] = name;
    }
    // Tools that take a column of codes for numbers write 2 as 2.0.
    const code = cell('code')?.replace(/^(\d+)[.,]0$/, '$1');
    if (code === undefined) throw fault('the row has no code');
    if (Object.keys(names).length === 0) throw fault('the row has no name');
    const system = systemOf(cell('system') ?? OID.exec(basename(file))?.[0]);
    if (system === undefined) {
      throw fault(
        "the code system is not known. Put its OID in the file's name or a system column",
      );
    }
    const earlier = seen.get(`${system}|${code}`);
    if (earlier && earlier.names !== JSON.stringify(names)) {
      throw fault(`line ${earlier.line} gives the same code another name`);
    }
    seen.set(`${system}|${code}`, { line, names: JSON.stringify(names) });
    yield { system, code, names };
  }
}

/** Titles above the header are passed over. */
function splitAtHeader(file: string): { header: TableRow; rows: TableRow[] } {
  const has = ({ cells }: TableRow, headings: string[]): boolean =>
    cells.some((cell) => headings.includes(plain(cell)));
  const isHeader = (row: TableRow): boolean =>
    has(row, HEADINGS.code) && LANGUAGES.some((language) => has(row, HEADINGS[language]));
  const table = parseTable(readText(file), file);
  const start = table.findIndex(isHeader);
  const header = table[start];
  if (!header) {
    throw new SetupError(
      `${file} has no header with a code column (code or CodeId) and a name column (fi, sv, en, LongName or ShortName).`,
    );
  }
  const rows = table.slice(start).filter((row) => row.cells.join() !== header.cells.join());
  if (rows.length === 0) throw new SetupError(`${file} has no codes under its header.`);
  return { header, rows };
}

function systemOf(text: string | undefined): string | undefined {
  if (text === undefined) return undefined;
  if (OID.exec(text)?.[0] === bareOid(text)) return `urn:oid:${bareOid(text)}`;
  return URL.canParse(text) ? text : undefined;
}

function plain(heading: string): string {
  return heading
    .normalize('NFD')
    .toLowerCase()
    .replace(/[^a-z]/g, '');
}
