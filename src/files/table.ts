import { CsvError, parse } from 'csv-parse/sync';
import { InputError } from '../failures/command.js';

export interface TableRow {
  /** The line on which the row starts, counted from 1. */
  line: number;
  cells: string[];
  /** The text of each of its lines, where a quoted cell makes it span several. */
  spanned?: string[];
  /** That cell looks less like a note than like rows between stray quotation marks, such as dittos. */
  mayHideRows?: boolean;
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
  const delimiter = declared?.[1] ?? detectDelimiter(body);
  const rows: TableRow[] = [];
  let line = 1;
  let emptyLines = 0;
  const passEmptyLines = (total: number): void => {
    line += total - emptyLines;
    emptyLines = total;
  };
  let bodyLines: string[] | undefined;
  const spanOf = (record: string[], lastLine: number): Partial<TableRow> => ({
    spanned: (bodyLines ??= body.split('\n')).slice(line - 1, lastLine),
    mayHideRows: record.some(
      (cell) => cell.includes('\n') && (cell.includes(delimiter) || /^\s*\n|"/.test(cell)),
    ),
  });
  try {
    parse(withBlankRowsEmptied(body, delimiter), {
      delimiter,
      record_delimiter: '\n',
      relax_column_count: true,
      relax_quotes: true,
      ltrim: true,
      skip_empty_lines: true,
      on_record: (record: string[], { lines: lastLine, empty_lines }) => {
        passEmptyLines(empty_lines);
        const cells = record.map((cell) => cell.trim());
        if (cells.some((cell) => cell !== '')) {
          rows.push(
            lastLine > line ? { line, cells, ...spanOf(record, lastLine) } : { line, cells },
          );
        }
        line = lastLine + 1;
        return null;
      },
    });
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    passEmptyLines(Number(error.empty_lines));
    throw new InputError(`${name}, line ${line}: a quotation mark is not closed, or is misplaced.`);
  }
  return rows;
}

/** A spreadsheet can save a million rows of delimiters alone, and the parser is slow on all but empty lines. */
function withBlankRowsEmptied(text: string, delimiter: string): string {
  const escaped = `\\u${delimiter.charCodeAt(0).toString(16).padStart(4, '0')}`;
  const longBlank = new RegExp(`\\n[\\n \\t${escaped}]{200}[\\n \\t${escaped}]*\\n`, 'g');
  return text.replace(longBlank, (rows) => {
    let lines = 0;
    for (const character of rows) if (character === '\n') lines += 1;
    return '\n'.repeat(lines);
  });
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
