import { CsvError, parse } from 'csv-parse/sync';
import { InputError } from '../failures/command.js';

export interface TableRow {
  /** The line on which the row starts, counted from 1. */
  line: number;
  cells: string[];
}

// In a tie the earlier one wins: commas are common inside cells, and tabs are not.
const DELIMITERS = ['\t', ';', ','];
const LINES_SAMPLED = 200;
const SEPARATOR_LINE = /^"?sep=(.)"?[;,\t ]*(?=\n|$)/i;

/**
 * Reads CSV or TSV as spreadsheets save it, without blank rows and with trimmed cells.
 * `name` is what errors call the text. They never quote a cell, which may be an identity code.
 */
export function parseTable(text: string, name: string): TableRow[] {
  const lines = text.replace(/^\ufeff/, '').replace(/\r\n?/g, '\n');
  const declared = SEPARATOR_LINE.exec(lines);
  const body = lines.slice(declared?.[0].length ?? 0);
  const rows: TableRow[] = [];
  let line = 1;
  try {
    parse(body, {
      delimiter: declared?.[1] ?? detectDelimiter(body),
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      ltrim: true,
      on_record: (record: string[], { lines: lastLine }) => {
        const cells = record.map((cell) => cell.trim());
        if (cells.some((cell) => cell !== '')) rows.push({ line, cells });
        line = lastLine + 1;
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    throw new InputError(`${name}, line ${line}: a quotation mark is not closed, or is misplaced.`);
  }
  return rows;
}

/** The delimiter that most lines hold outside quotes, so that a title row does not decide. */
function detectDelimiter(text: string): string {
  const lines = text
    .trimStart()
    .replace(/"[^"]*"/g, '')
    .split('\n', LINES_SAMPLED);
  const counts = DELIMITERS.map((each) => lines.filter((line) => line.includes(each)).length);
  return DELIMITERS[counts.indexOf(Math.max(...counts))] ?? ',';
}
