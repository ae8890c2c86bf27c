import { expect, test } from '@jest/globals';
import { InputError } from '../../src/failures/command.js';
import { parseTable } from '../../src/files/table.js';

const cellsOf = (text) => parseTable(text, 'list.csv').map((row) => row.cells);

test.each([
  ['commas', 'a,b\n1,2\n'],
  ['semicolons and CRLF', 'a;b\r\n1;2\r\n'],
  ['tabs and CR', 'a\tb\r1\t2'],
  ['a sep= line', 'sep=|\r\na|b\r\n1|2'],
  ['a byte-order mark and quotes', '\ufeff"a";"b"\n"1"; "2"'],
  ['blank rows and no-break spaces', '\n;\n a\u00a0;b\n\n;;;\n\u00a01;2 \n'],
])('reads a table saved with %s', (_, text) => {
  expect(cellsOf(text)).toEqual([
    ['a', 'b'],
    ['1', '2'],
  ]);
});

test('commas inside cells or a title do not hide semicolons', () => {
  expect(cellsOf('Ward 3, May\nname;dose\nTesti, Anna;0,5')[2]).toEqual(['Testi, Anna', '0,5']);
});

test('an empty first cell keeps its column between tabs', () => {
  expect(cellsOf('a\tb\tc\n\t\t3')[1]).toEqual(['', '', '3']);
});

test('a row knows the line on which it starts', () => {
  const rows = parseTable('sep=;\na;b\n\n"two\r\nlines";1\nlast;2', 'list.csv');
  expect(rows.map((row) => row.line)).toEqual([2, 4, 6]);
});

test('an open quote is named by line, without its cell', () => {
  const read = () => parseTable('hetu\n"010190-900P\nmore', 'list.csv');
  expect(read).toThrow(InputError);
  expect(read).toThrow(/^list.csv, line 2: a quotation mark is not closed, or is misplaced.$/);
});

test.each(['\n', ';;\n', ' \t;\r\n'])(
  'lines keep their numbers past many blank rows of %j',
  (blank) => {
    const rows = `a;b\n${blank.repeat(5000)}c;"d\n\ne"\n${blank.repeat(3)}f\n${blank.repeat(5000)}`;
    expect(parseTable(rows, 'ward').map(({ line, cells }) => [line, ...cells])).toEqual([
      [1, 'a', 'b'],
      [5002, 'c', 'd\n\ne'],
      [5008, 'f'],
    ]);
    expect(() => parseTable(`${rows}"g`, 'ward')).toThrow('ward, line 10009:');
  },
);
