import { expect, test } from '@jest/globals';
import {
  coding,
  extension,
  rawDose,
  rawMedication,
  rawPrescription,
} from '../../support/prescriptions.js';
import { summaryOf } from '../support.js';

const both = (system, ...codes) => ({ coding: codes.map((code) => coding(system, code)) });
const unmappedPaths = ({ unmapped }) => unmapped.map(({ path }) => path.split('.').at(-1));

test('of two codes in one system, neither is chosen and both are shown', () => {
  const summary = summaryOf({
    contained: [
      { ...rawMedication(), code: both('6.32.2007', 'C09AA02', 'N02BE01') },
      ...rawPrescription().contained.slice(1),
    ],
    statusReason: both('5.40105.2006', '1', '2'),
    dosageInstruction: [rawDose({ route: both('6.1403.202001', '1055', '1069') })],
  });
  expect(summary).toMatchObject({
    medicine: { atc: null },
    messageType: null,
    dosage: { doses: [{ route: null }] },
  });
  expect(unmappedPaths(summary)).toEqual(['code', 'statusReason', 'route']);
});

test('a code beside its translation into another system is no contradiction', () => {
  const route = {
    coding: [{ system: 'urn:test:routes', code: 'po' }, coding('6.1403.202001', '1055')],
  };
  expect(summaryOf({ dosageInstruction: [rawDose({ route })] })).toMatchObject({
    dosage: { doses: [{ route: { code: '1055' } }] },
    unmapped: [{ value: route.coding[0] }],
  });
});

test('a security label that is not about guardians is shown', () => {
  const label = { system: 'urn:test:confidentiality', code: 'R' };
  const { unmapped } = summaryOf({ meta: { security: [coding('5.40202.201901', '1'), label] } });
  expect(unmapped).toMatchObject([{ path: 'MedicationRequest.meta.security[1]', value: label }]);
});

test('another date is not taken for a stop date of the wrong type', () => {
  const parts = [
    { url: 'stopDate', valueString: '1.12.2026' },
    { url: 'recorded', valueDate: '2026-01-10' },
  ];
  const summary = summaryOf({ more: [extension('medicineDiscontinuation', { extension: parts })] });
  expect(summary.discontinuation).toEqual({ date: null, reason: null, text: null });
  expect(summary.unmapped.map(({ value }) => value)).toEqual(parts);
});
