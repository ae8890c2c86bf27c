import { expect, jest, test } from '@jest/globals';
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { runValidate } from '../../src/cli/validate.js';
import { InputError, SetupError } from '../../src/failures/command.js';
import { readJsonFile } from '../../src/fhir/json-file.js';
import { stringifyJson } from '../../src/fhir/json.js';
import { loadValidator } from '../../src/fhir/validation/index.js';
import { parseFhirXml } from '../../src/fhir/xml.js';
import { describeWithExamples, examplePath } from '../support/examples.js';
import { temporaryFolder } from '../support/folders.js';
import { changed, places, prescription, PROFILE, profileOf } from '../fhir/validation/support.js';

function run(file, options = {}) {
  const write = jest.spyOn(process.stdout, 'write').mockReturnValue(true);
  try {
    const status = runValidate([file], options);
    const { issue } = JSON.parse(write.mock.calls[0][0]);
    return {
      status,
      errors: issue
        .filter(({ severity }) => severity === 'error')
        .map(({ expression }) => expression[0]),
    };
  } finally {
    write.mockRestore();
  }
}

const element = (path, max, type, more = '') =>
  `<element><path value="${path}"/><max value="${max}"/><type><code value="${type}"/></type>${more}</element>`;
const STU3 = `<?xml version="1.0"?><!-- A comment -->
<StructureDefinition xmlns="http://hl7.org/fhir">
  <url value="urn:test:old"/><fhirVersion value="3.0.1"/><type value="ProcedureRequest"/>
  <snapshot>
    <element><path value="ProcedureRequest"/></element>
    ${element('ProcedureRequest.status', '1', 'code', '<min value="1"/><fixedCode value="active"/>')}
    ${element('ProcedureRequest.note', '*', 'Annotation')}
    ${element('ProcedureRequest.note.text', '1', 'string')}
    ${element('ProcedureRequest.occurrence[x]', '1', 'dateTime')}
    ${element('ProcedureRequest.subject', '1', 'Reference')}
  </snapshot>
</StructureDefinition>`;
const old = {
  resourceType: 'ProcedureRequest',
  status: 'active',
  note: [{ text: 'x' }],
  occurrenceDateTime: '2017',
  subject: { display: 'x' },
};

const folder = temporaryFolder({
  'plan.json': JSON.stringify(changed(changed(prescription(), 'meta'), 'intent', 'plan')),
  'patient.json': '{"resourceType": "Patient"}',
  'named.json': JSON.stringify(profileOf('Patient', { 'Patient.name': { min: 1 } })),
  'old.xml': Buffer.from(`\ufeff${STU3}`, 'utf16le'),
  'old.json': stringifyJson(parseFhirXml(STU3)),
  'good.json': JSON.stringify(old),
  'bad.json': JSON.stringify({
    ...old,
    status: 'draft',
    note: [{ time: '2017' }],
    occurrenceDateTime: '2017-02-30',
  }),
  'cut.xml': STU3.slice(0, 300),
  'entity.xml': '<!DOCTYPE a [<!ENTITY b "c">]><a/>',
  'page.xml': '<html><body/></html>',
  'mappings/profiles/broken.json': JSON.stringify(profileOf('Patient', { 'Patient.colour': {} })),
});
const at = (name) => join(folder, name);

test('a profile applies only when it is named or claimed', () => {
  expect(run(at('plan.json'))).toEqual({ status: 0, errors: [] });
  expect(run(at('plan.json'), { profile: PROFILE })).toEqual({
    status: 1,
    errors: ['MedicationRequest.intent'],
  });
});

test('the one profile among the definitions is used', () => {
  expect(run(at('patient.json'), { definitions: [at('named.json')] })).toEqual({
    status: 1,
    errors: ['Patient.name'],
  });
});

test.each(['old.xml', 'old.json'])(
  'the STU3 snapshot %s is checked by itself, not by R4',
  (name) => {
    const definitions = [at(name)];
    expect(run(at('good.json'), { definitions })).toEqual({ status: 0, errors: [] });
    expect(run(at('bad.json'), { definitions }).errors).toEqual([
      'ProcedureRequest.note[0].time',
      'ProcedureRequest.occurrenceDateTime',
      'ProcedureRequest.status',
    ]);
    expect(run(at('patient.json'), { definitions }).status).toBe(1);
  },
);

test.each([
  [{ profile: 'Nothing' }, SetupError, PROFILE],
  [{ definitions: [at('named.json'), at('old.xml')] }, SetupError, 'Name one with --profile'],
  [{ mappings: at('nowhere') }, SetupError, 'no folder'],
  [{ mappings: at('mappings') }, SetupError, 'broken.json: The definition Test'],
  [{ definitions: [at('patient.json')] }, InputError, 'not a StructureDefinition'],
  [{ definitions: [at('cut.xml')] }, InputError, 'cut.xml is not well-formed XML'],
  [{ definitions: [at('entity.xml')] }, InputError, 'DOCTYPE'],
  [{ definitions: [at('page.xml')] }, InputError, 'namespace'],
])('refusal %# names its cause', (options, kind, cause) => {
  expect(() => run(at('patient.json'), options)).toThrow(kind);
  expect(() => run(at('patient.json'), options)).toThrow(cause);
});

test("XML becomes R4's JSON: lists, numbers, siblings, entities and contained resources", () => {
  const resource = parseFhirXml(`<f:Patient xmlns:f="http://hl7.org/fhir">
    <f:contained><f:Device><f:id value="1"/></f:Device></f:contained>
    <f:active value="true"/>
    <f:name><f:given value="&#197;sa &amp; co"/><f:given><f:extension url="urn:test:x"><f:valueDecimal value="0.50"/></f:extension></f:given></f:name>
  </f:Patient>`);
  expect(stringifyJson(resource)).toBe(
    '{"resourceType":"Patient","contained":[{"resourceType":"Device","id":"1"}],"active":true,' +
      '"name":[{"given":["Åsa & co",null],"_given":[null,{"extension":[{"url":"urn:test:x","valueDecimal":0.50}]}]}]}',
  );
});

describeWithExamples("the publishers' files", () => {
  const { validate } = loadValidator(['profiles']);
  const kela = (name) => readJsonFile(examplePath('kela-prescriptions', `${name}.json`));

  test.each(['1', '2', '3', '4', '5', '6', '7A', '7B', '8', '9'])(
    "Kela's prescription %s has its known faults and no others",
    (number) => {
      const faults = [
        'statusReason.coding',
        'dispenseRequest',
        ...(['2', '5'].includes(number) ? ['dosageInstruction.additionalInstruction'] : []),
        ...(number.startsWith('7') ? ['category', 'category.coding'] : []),
        ...(number === '2' ? ['dosageInstruction.route.coding.system'] : []),
        'valuePositiveInt',
      ];
      const found = validate(kela(`medicationrequestesim${number}`), PROFILE).map(({ path }) =>
        path.replace(/^MedicationRequest\.|\[\d+\]/g, '').replace(/.*\.value/, 'value'),
      );
      expect(new Set(found)).toEqual(new Set(faults));
    },
  );

  test("Kela's people have their known faults, and its medicines none", () => {
    expect(places(validate(kela('practitioneresim1')))).toEqual([
      'error Practitioner.identifier',
      'error Practitioner.qualification',
    ]);
    expect(places(validate(kela('patientesim1')))).toEqual(['warning Patient.identifier[0].value']);
    for (const name of ['medicationesim1', 'medicationesim2'])
      expect(validate(kela(name), 'MetaDataMedication')).toEqual([]);
  });

  test.each([
    ['CarePlan', ['modified', 'intent']],
    ['CareTeam', ['period']],
    ['MedicationStatement', ['notTaken', 'reasonForUseCodeableConcept', 'taken', 'reasonCode']],
    ['Communication', []],
    ['Goal', []],
    ['Person', []],
  ])("ODA's %s example breaks its profile at %j", (type, names) => {
    const definitions = [examplePath('oda', `ODA-${type}.profile.xml`)];
    expect(
      run(examplePath('oda', `ODA-${type.toLowerCase()}.example.json`), { definitions }),
    ).toEqual({
      status: Math.min(names.length, 1),
      errors: names.map((name) => `${type}.${name}`),
    });
  });

  test("Kela's own R4 snapshots work as definitions", () => {
    const definitions = readdirSync(examplePath('phr'))
      .filter((name) => /^fiphr/i.test(name))
      .map((name) => examplePath('phr', name));
    const errors = (name, profile) =>
      run(examplePath('phr', `${name}.json`), { definitions, profile }).errors;
    expect(errors('example-CarePlan-mandatory', 'fiphr-sd-selfcareplan-r4')).toEqual([
      'CarePlan.status',
    ]);
    expect(errors('example-CarePlan-optional', 'fiphr-sd-selfcareplan-r4')).toEqual([]);
    expect(errors('InsulinDosage-example-optional', 'fiphr-sd-insulindosing-r4')).toEqual([]);
  });
});
