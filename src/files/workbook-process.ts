// Reads a workbook from standard input, and writes its sheets' rows as JSON.
import { buffer } from 'node:stream/consumers';
import readExcelFile from 'read-excel-file/universal';
import type { TableRow } from './table.js';

const workbook = await readExcelFile(new Blob([new Uint8Array(await buffer(process.stdin))]));
const sheets = workbook.map(({ data }) =>
  data.flatMap((values: unknown[], index): TableRow[] => {
    const cells = values.map(textOf);
    while (cells.at(-1) === '') cells.pop();
    return cells.length > 0 ? [{ line: index + 1, cells }] : [];
  }),
);
process.stdout.write(JSON.stringify(sheets));

function textOf(value: unknown): string {
  if (value === null) return '';
  return typeof value === 'string' ? value : JSON.stringify(value).replaceAll('"', '');
}
