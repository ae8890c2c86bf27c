import { expect, test } from '@jest/globals';
import {
  coding,
  OTHER_PATIENT,
  PATIENT,
  rawAnswer,
  rawMedication,
  rawPrescription,
  separated,
} from '../../support/prescriptions.js';
import { baseR4Errors } from '../../support/second-opinions.js';
import { mapAll, mapBundle, mapOne, mapper, summaryOf } from '../support.js';

const summarize = (prescription) => mapper.summarize(prescription, 'fi');
const danglingPaths = ({ issues }) =>
  issues.filter(({ code }) => code === 'not-found').map(({ path }) => path);

test('entries become contained, and give the same summary', () => {
  const [prescription] = mapAll(separated(rawPrescription(), 'e')).prescriptions;
  expect(prescription.issues).toEqual([]);
  expect(baseR4Errors(prescription.resource)).toEqual([]);
  expect(summarize(prescription)).toEqual(summaryOf());
});

test('an inline medicine gives the same summary', () => {
  const { extension, code, identifier } = rawMedication();
  const vnr = { system: identifier[0].system, code: identifier[0].value };
  const { medicine } = summaryOf({
    medicationReference: undefined,
    medicationCodeableConcept: {
      extension: extension.slice(1),
      coding: [...code.coding, vnr],
      text: 'TESTIPRIL',
    },
  });
  expect(medicine).toEqual({ ...summaryOf().medicine, form: null });
});

test('an entry is found by its fullUrl', () => {
  const fullUrl = 'urn:uuid:7c1d0c1e-0000-4000-8000-000000000001';
  const bundle = rawAnswer([rawPrescription({ medicationReference: { reference: fullUrl } })]);
  bundle.entry.push({ fullUrl, resource: { ...rawMedication('TESTIOLOL'), id: undefined } });
  expect(summarize(mapBundle(bundle).prescriptions[0]).medicine.name).toBe('TESTIOLOL');
});

test('entries of different types that share an id stay apart', () => {
  const resources = separated(rawPrescription());
  resources[0].subject.reference = 'Patient/1';
  resources[2].id = '1';
  const [prescription] = mapAll(resources).prescriptions;
  expect(prescription.issues).toEqual([]);
  expect(summarize(prescription)).toEqual(summaryOf());
});

test("an entry's own contained resources are not taken for the prescription's", () => {
  const raw = rawPrescription({ requester: { reference: 'PractitionerRole/r' } });
  raw.contained.length = 2;
  const role = {
    resourceType: 'PractitionerRole',
    id: 'r',
    contained: [{ resourceType: 'Practitioner', id: '1', name: [{ family: 'Testitohtori' }] }],
    practitioner: { reference: '#1' },
  };
  const [prescription] = mapAll([raw, role]).prescriptions;
  expect(prescription.issues).toEqual([]);
  expect(summarize(prescription)).toMatchObject({
    medicine: { name: 'TESTIPRIL' },
    prescriber: { name: 'Testitohtori' },
  });
});

test("an entry's dangling local reference does not reach into the prescription", () => {
  const role = { resourceType: 'PractitionerRole', id: 'r', practitioner: { reference: '#4' } };
  const raw = rawPrescription({ requester: { reference: 'PractitionerRole/r' } });
  const [prescription] = mapAll([raw, role]).prescriptions;
  expect(summarize(prescription).prescriber.name).toBeNull();
  expect(danglingPaths(prescription)).toEqual(['MedicationRequest.contained[6].practitioner']);
});

test("a missing contained medicine is never borrowed from a neighbour's", () => {
  const broken = rawPrescription({ number: 2 });
  broken.contained.shift();
  const { prescriptions, isComplete } = mapAll([rawPrescription(), broken]);
  expect(isComplete).toBe(true);
  expect(summarize(prescriptions[1]).medicine.name).toBeNull();
  expect(danglingPaths(prescriptions[1])).toEqual(['MedicationRequest.medicationReference']);
});

test.each([
  ['entries', [...separated(rawPrescription()), rawMedication('TESTIOLOL')]],
  [
    'contained resources',
    [rawPrescription({ contained: [...rawPrescription().contained, rawMedication('TESTIOLOL')] })],
  ],
])('of two different %s with one id, neither is chosen', (_, resources) => {
  const [prescription] = mapAll(resources).prescriptions;
  expect(summarize(prescription).medicine.name).toBeNull();
  expect(prescription.resource.contained.map(({ id }) => id)).not.toContain('1');
  expect(danglingPaths(prescription)).toEqual(['MedicationRequest.medicationReference']);
});

test('an entry repeated unchanged is not ambiguous', () => {
  const resources = [1, 2].flatMap((number) => separated(rawPrescription({ number })));
  expect(mapAll(resources).prescriptions.map(({ issues }) => issues)).toEqual([[], []]);
});

test('each page resolves its own references', () => {
  const page = (number, patient) => rawAnswer(separated(rawPrescription({ number, patient })));
  const { prescriptions } = mapper.mapAnswer([page(1, PATIENT), page(2, OTHER_PATIENT)]);
  expect(prescriptions.map(({ patient }) => patient)).toEqual([PATIENT, OTHER_PATIENT]);
});

test('another prescription is never pulled in', () => {
  const prior = rawPrescription({ number: 2, id: 'p', patient: OTHER_PATIENT });
  const raw = rawPrescription({ priorPrescription: { reference: 'MedicationRequest/p' } });
  const { prescriptions } = mapAll([raw, prior]);
  expect(prescriptions).toHaveLength(1);
  expect(JSON.stringify(prescriptions)).not.toContain(OTHER_PATIENT);
});

test('a circle of references ends, and so does a long chain', () => {
  const mapChain = (length) => {
    const chain = Array.from({ length }, (_, index) => ({
      resourceType: 'Organization',
      id: `o${index}`,
      name: 'Testi',
      partOf: { reference: `Organization/o${(index + 1) % length}` },
    }));
    const raw = rawPrescription({ performer: { reference: 'Organization/o0' } });
    return mapAll([raw, ...chain]).prescriptions[0];
  };
  expect(mapChain(2).resource.contained).toHaveLength(8);
  expect(mapChain(5000).resource.contained).toHaveLength(100);
  expect(danglingPaths(mapChain(5000))).toHaveLength(1);
});

test("a contained resource loses its version, and its labels become the prescription's", () => {
  const resources = separated(rawPrescription());
  resources[2].meta = { versionId: '3', security: [coding('5.40202.201901', '3')] };
  const [prescription] = mapAll(resources).prescriptions;
  expect(prescription.resource.contained).toEqual(mapOne().resource.contained);
  expect(summarize(prescription).hiddenFromGuardians).toBe(true);
});

test('copies of a large entry stay in proportion to the answer, and each gap warns', () => {
  const medication = { ...rawMedication(), form: { text: 'x'.repeat(400_000) } };
  const [request] = separated(rawPrescription());
  const { prescriptions } = mapAll([...Array(50).fill(request), medication]);
  const without = prescriptions.filter(({ resource }) => !resource.contained);
  expect(JSON.stringify(prescriptions).length).toBeLessThan(3_000_000);
  expect(danglingPaths(without[0])).toContain('MedicationRequest.medicationReference');
});

test('every prescription of a long answer gets its entries', () => {
  const [request, ...parts] = separated(rawPrescription());
  const { prescriptions } = mapAll([...Array(1000).fill(request), ...parts]);
  expect(prescriptions.flatMap(danglingPaths)).toEqual([]);
});
