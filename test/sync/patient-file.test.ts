import { expect, test } from '@jest/globals';
import { parsePatientFile } from '../../src/sync/patient-file.js';

const [A, B] = ['010190-900P', '010594Y9032'];
const EXCEL = `Osasto 5, päivitetty 15.1.2026;;\r\n;;\r\nNimi;Henkilötunnus;Huone\r\n"Määttä; Åsa";${A};1\r\n;;\r\nTesti;\u00a0${B.toLowerCase()} ;2\r\nTaas;${A};3\r\n`;
const parse = (content) => parsePatientFile(Buffer.from(content), 'ward.csv');

test.each([
  ['plain lines', `${A}\n${B}`],
  ['old Mac line ends', `${A}\r${B}\r`],
  ['a title and no heading', `Osasto 5\n\n${A}\n${B}\n`],
  ['an unknown heading', `nimi,tunnus\nTesti,${A}\nToinen,${B}\n`],
  ['a heading that repeats', `HETU\n${A}\nHETU\n${B}\n`],
  ["guardians' codes beside a heading", `Huoltajan hetu\thetu\n${B}\t${A}\n${A}\t${B}\n`],
  ['a separator line and guarded cells', `sep=;\nhetu;x\n="${A}";1\n="${B}";2\n`],
  ['Excel in UTF-8', `\ufeff${EXCEL}`],
  ['Excel in Windows-1252', Buffer.from(EXCEL, 'latin1')],
  ['Excel in UTF-16', Buffer.from(`\ufeff${EXCEL}`, 'utf16le')],
])('a file with %s gives the same list', (_, content) => expect(parse(content)).toEqual([A, B]));

test.each([
  [
    `hetu\n${A}\n\n010594-9033\n290200-900B\n`,
    'line 4: the check character is wrong; line 5: the date of birth does not exist',
  ],
  [`0105949032\n${A}\n`, 'line 1: an identity code has 11 characters'],
  [`nimi;hetu\nTesti;${A}\nToinen;\n`, 'line 3: the identity code is missing'],
  [`${A}\nhetu\n${B}\n`, 'line 1: an identity code stands outside the table'],
  [`${A},${B}\n`, 'line 1: identity codes stand in several columns'],
  ['Henkilötunnus\n', 'holds no identity codes'],
  ['', 'holds no identity codes'],
  ['PK\x03\x04', 'Save it as CSV'],
])('a bad file is refused by line, without its codes: %#', (content, message) => {
  expect(() => parse(content)).toThrow(message);
  expect(() => parse(content)).not.toThrow(/\d{6}/);
});
