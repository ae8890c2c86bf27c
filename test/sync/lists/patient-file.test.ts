import { describe, expect, test } from '@jest/globals';
import fc from 'fast-check';
import { generatedIdentityCode } from '../../../src/sandbox/register/generate.js';
import { readPatientFile } from '../../../src/sync/lists/patient-file.js';
import { client, prepare, serveHere } from '../../support/adapter.js';
import { describeOnBothDatabases } from '../../support/databases.js';
import { runCommand } from '../../support/processes.js';
import { cellXml, workbook, XLSX } from '../../support/workbooks.js';

const ON_THIS_THREAD = { runInThread: async ({ run }, input) => run(input) };

const [A, B] = ['010190-900P', '010594Y9032'];
const EXCEL = `Osasto 5, päivitetty 15.1.2026;;\r\n;;\r\nNimi;Henkilötunnus;Huone\r\n"Määttä; Åsa";${A};1\r\n;;\r\nTesti;\u00a0${B.toLowerCase()} ;2\r\nTaas;${A};3\r\n`;
const WARD = `Paikka;Nimi;Hetu\n1/1;A;${A}\n1/2;;\n\nYhteensä 1 potilas`;
const rowsOf = (text) => text.split('\n').map((line) => line.split(';'));
const read = (content) =>
  readPatientFile(
    { bytes: Buffer.from(content), name: 'ward', limits: { workbookMegabytes: 1 } },
    ON_THIS_THREAD,
  );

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
])('a file with %s gives the same list', async (_, content) =>
  expect((await read(content)).patients).toEqual([A, B]),
);

test.each([
  ['an empty bed and a total', WARD, [3, 5]],
  ['people without a code', `name,ssn\nA,\nB,ei tiedossa\nC,${A}`, [2, 3]],
  ['a first line that may be a person', `B,ei tiedossa\nC,${A}`, [1]],
  ['a title, a repeated header and a duplicate', `Osasto 5\nhetu\n${A}\nHetu\n${A}`, [1]],
  [
    'a count and a date under the codes',
    `Nimi;Hetu\nA;${A}\nYhteensä;1\n;19.12.2026 08:00`,
    [3, 4],
  ],
  ['a title with a telephone number', `Osasto 5 puh. 040 123 4567\n${A}\nYhteensä 1`, [1, 3]],
  [
    'numbers in titles and footers',
    `10/2026\n1.10.2026-7.10.2026\n15.10.26-22.10.26\n${A}\nTulostettu 20261007\n12 / 120 (10.0 %)`,
    [1, 2, 3, 5, 6],
  ],
  ['a remark of a million digits', `${A}\n${'1'.repeat(1e6)} kpl`, [2]],
  ['a note on two lines', `Hetu;Huom\n${A};"yksi\nkaksi"`, []],
  ['ditto marks around a person without a code', `Hetu;Huom\n${A};"\nei tiedossa;"`, [3]],
])('of a file with %s, the skipped lines are named', async (_, content, skippedLines) => {
  expect(await read(content)).toEqual({ patients: [A], skippedLines });
});

test.each([
  [
    `hetu\n${A}\n\n010594-9033\n290200-900B\n`,
    'line 4: the check character is wrong; line 5: the date of birth does not exist',
  ],
  [`0105949032\n${A}\n`, 'line 1: an identity code has 11 characters'],
  [`${WARD}\n1/3;C;010190-902X`, 'line 6: the check character is wrong'],
  [`${A}\n01O594Y9032\n01.05.94 9032\n10594Y9032 (uusi)`, /line 2: .*line 3: .*line 4: /],
  [`Nimi;Hetu\nA;${A}\n${B};`, 'line 3: an identity code stands outside'],
  [`Hetu;Huom\n${A};"\n${B};"\n010190-903T;x`, 'line 3: an identity code is lost'],
  [`Huom;Hetu\n";${A}\n";${B}`, 'line 3: an identity code is lost'],
  [`${A}\nhetu\n${B}\n`, 'line 1: an identity code stands outside the table'],
  [`${A},${B}\n`, 'line 1: identity codes stand in several columns'],
  ['Henkilötunnus\n', 'holds no identity codes'],
  ['', 'holds no identity codes'],
  ['PK\x03\x04', 'Save it as CSV'],
  [Buffer.from([0xd0, 0xcf, 0x11, 0xe0]), 'an old .xls workbook, or has a password'],
  [workbook(rowsOf(`Hetu\n\n${A}\n010594-9033`)), 'line 4: the check character is wrong'],
  [workbook([[A]], [['Ohje']], [[B]]), 'patients on sheets 1, 3'],
  [workbook([[A]], [['Hetu'], ['ei tiedossa']]), 'patients on sheets 1, 2'],
  [`Hetu\n${A},${B}`, 'line 2: identity codes stand in several columns'],
  [`Hetu;Hetu 2\n${A};${B}`, 'line 2: identity codes stand in several columns'],
  [workbook(`<row r="1"><c r="A1" t="s"><v>${A}</v></c></row>`), 'cannot be read as an .xlsx'],
])('a bad file is refused by line, without its codes: %#', async (content, message) => {
  await expect(read(content)).rejects.toThrow(message);
  await expect(read(content)).rejects.not.toThrow(/\d{6}/);
});

test('whatever stands around the codes, each line is imported, named or refused', async () => {
  const cell = fc.constantFrom('', 'Testi', '1/2', '"', '"', '"a;b"', 'x"', 'Yhteensä 3');
  const line = fc.tuple(cell, fc.constantFrom('code', 'code', 'code', '', 'ei tiedossa'), cell);
  let accepted = 0;
  const property = fc.asyncProperty(fc.array(line, { maxLength: 5 }), async (lines) => {
    const rows = lines.map((cells, at) =>
      cells.map((text) => (text === 'code' ? generatedIdentityCode(at) : text)),
    );
    const text = ['Nimi;Hetu;Huom', ...rows.map((cells) => cells.join(';'))].join('\n');
    const file = await read(text).catch((error) => {
      expect(error.message).toMatch(/line \d|holds no identity codes/);
    });
    if (!file) return;
    accepted += 1;
    const unannounced = rows.filter(
      (cells, at) =>
        /\w/.test(cells.join('')) &&
        !file.patients.includes(cells[1]) &&
        !file.skippedLines.includes(at + 2),
    );
    expect(unannounced).toEqual([]);
  });
  await fc.assert(property, { seed: 10, numRuns: 3000 });
  expect(accepted).toBeGreaterThan(300);
});

describe('a workbook', () => {
  test('is read from the one sheet that has codes', async () => {
    expect(await read(workbook([['Ohje', 5]], rowsOf(WARD)))).toEqual(await read(WARD));
  });

  const padded = workbook(`<row r="1">${cellXml('A1', A)}</row>${' '.repeat(2 ** 21)}`);

  test('that unpacks past the limit is too large', async () => {
    await expect(read(padded)).rejects.toMatchObject({
      status: 413,
      message: expect.stringContaining('limits.workbookMegabytes'),
    });
  });

  test('that understates its size is not read in part', async () => {
    const understated = Buffer.from(padded);
    understated.writeUInt32LE(1000, understated.lastIndexOf('PK\x01\x02') + 24);
    await expect(read(understated)).rejects.toThrow('cannot be read as an .xlsx');
  });

  test('with a cell in the far corner ends only its own reading', async () => {
    const sparse = workbook(`<row r="1048576">${cellXml('XFD1048576', A)}</row>`);
    await expect(read(sparse)).rejects.toThrow('too many cells');
    expect((await read(workbook([[A]]))).patients).toEqual([A]);
  });
});

describeOnBothDatabases('a ward file', (newDatabase) => {
  test.each([
    ['text/csv', Buffer.from(WARD)],
    [XLSX, workbook(rowsOf(WARD))],
  ])('as %s is imported by the route and the command alike', async (type, bytes) => {
    const settings = { storage: { url: await newDatabase() }, clients: [client('ehr')] };
    const service = await serveHere(await prepare({ settings }));
    const imported = { patientCount: 1, skippedLines: [3, 5] };
    expect(await service.putList('ward', bytes, { 'Content-Type': type })).toMatchObject({
      status: 201,
      body: imported,
    });
    const args = ['sync', 'import', 'ward', '-', '--config', service.config];
    const { stdout, stderr } = await runCommand(args, { input: bytes });
    expect([JSON.parse(stdout), stderr]).toMatchObject([imported, expect.stringContaining('3, 5')]);
    expect((await service.get('/v1/sync/lists/ward')).body.patients).toEqual([A]);
  });
});
