import { expect, test } from '@jest/globals';
import { SetupError } from '../../../src/failures/command.js';
import { loadCodeLists } from '../../../src/mapping/rules/code-lists.js';
import { createMapper } from '../../../src/mapping/mapper.js';
import { temporaryFolder } from '../../support/folders.js';
import { extension, PATIENT, rawAnswer, rawPrescription } from '../../support/prescriptions.js';
import { mapBundle } from '../support.js';

const LOCKS = '1.2.246.537.5.40124.2006';
const mapperWith = (files) => createMapper({ mappingsDir: temporaryFolder(files) });

function summaryWith(files, options = {}, language = 'fi') {
  const mapper = mapperWith(files);
  const answer = mapBundle(rawAnswer([rawPrescription(options)]), [PATIENT], mapper);
  return mapper.summarize(answer.prescriptions[0], language);
}

test("an integrator's response.yaml needs to hold only its changes", () => {
  const yaml = 'substitutionTrueMeans: forbidden\nextensions: { doseDispensing: annosjakelu }';
  const more = [extension('annosjakelu', { valueBoolean: true })];
  expect(summaryWith({ 'response.yaml': yaml }, { more })).toMatchObject({
    substitutionAllowed: false,
    doseDispensing: true,
    permanent: true,
  });
});

test('a section of it whose lines are commented out corrects nothing', () => {
  expect(summaryWith({ 'response.yaml': 'extensions:\n  # sic: x\n' })).toEqual(summaryWith({}));
});

test.each([
  ['substitutionTrueMean: allowed', /response.yaml: substitutionTrueMean is not known/],
  ['extensions: { neRep: x }', /extensions.neRep is not known/],
  ['statusOfCode: { 4: voimassa }', /statusOfCode.4 must be one of active/],
  ['hiddenFromGuardians: { 3: "yes" }', /hiddenFromGuardians.3 must be one of true, false/],
  ['codeSystems: { atc: 1.2.246.537.6.32 }', /codeSystems.atc must be a URL or urn:oid/],
  ['identifierSystems: { patient: [] }', /identifierSystems.patient must not be empty/],
  ['extensionBases: [http://example.org/x]', /extensionBases must each end in \//],
  ['- a list', /the file must hold names with values/],
  ['a: [', /not valid YAML/],
])('the mistake in "%s" stops the start', (yaml, message) => {
  const create = () => mapperWith({ 'response.yaml': yaml });
  expect(create).toThrow(SetupError);
  expect(create).toThrow(message);
});

test('a mappings folder that does not exist stops the start', () => {
  expect(() => createMapper({ mappingsDir: `${temporaryFolder()}/gone` })).toThrow(SetupError);
});

const THL_TABLE = [
  ['CodeId', 'ShortName', 'LongName', 'BeginningDate', 'A:Långt_namn'],
  ['2', 'Testi', 'Testitila ä, pitkä', '1.1.2006', 'Testläge'],
];
const saved = (delimiter, end) => THL_TABLE.map((row) => row.join(delimiter)).join(end);

test.each([
  ['Windows-1252 with semicolons', Buffer.from(saved(';', '\r\n'), 'latin1')],
  ['UTF-16 with tabs', Buffer.from(`\ufeff${saved('\t', '\r\n')}`, 'utf16le')],
  ['UTF-8 under a title', `\ufeffLukituksen tilat, 2026;;\n;;\n${saved(';', '\n')}\n;;\n`],
  ['a numeric column', 'code;fi;sv\n2.0;Testitila\u00a0ä, pitkä;Testläge'],
  ['other headings', 'KOODI,Pitkä nimi,SV\n2,"Testitila ä, pitkä",Testläge'],
])("THL's table saved as %s gives the same names", (_, content) => {
  const lists = loadCodeLists(temporaryFolder({ [`codes/Lukitus ${LOCKS}.CSV`]: content }));
  expect([...lists.get(`urn:oid:${LOCKS}`)]).toEqual([
    ['2', { fi: 'Testitila ä, pitkä', sv: 'Testläge' }],
  ]);
});

test("an integrator's names add to ours", () => {
  const files = { 'codes/1.2.246.537.6.605.2014.csv': 'code,sv\n1,Testrecept' };
  expect(summaryWith(files, {}, 'sv').category.display).toBe('Testrecept');
  expect(summaryWith(files, {}, 'fi').category.display).toBe('Resepti');
});

test.each([
  ['locks.csv', 'code;fi\n1;a', /line 2: the code system is not known/],
  [`${LOCKS}.csv`, '1;a\n2;b', /has no header/],
  [`${LOCKS}.csv`, 'code;fi\n', /has no codes/],
  [`${LOCKS}.csv`, 'code;fi\n1;a\n;b', /line 3: the row has no code/],
  [`${LOCKS}.csv`, 'code;fi\n1;a\n2', /line 3: the row has no name/],
  [`${LOCKS}.csv`, 'code,fi\n1,a, b', /line 2: the row has more cells/],
  [`${LOCKS}.csv`, 'code;fi\n1;a\n1;b', /line 3: line 2 gives the same code another name/],
  [`${LOCKS}.xlsx`, 'PK\x03\x04', /is a workbook/],
])('the table %s with %j stops the start', (name, content, message) => {
  const create = () => mapperWith({ [`codes/${name}`]: content });
  expect(create).toThrow(SetupError);
  expect(create).toThrow(message);
});
