const PSEUDONYM = '7e570000-1234-4000-8000-000000000001';

/** One input for each profile that can be built, with most of its optional fields. */
export const INPUTS = {
  'disclosure-provenance': {
    language: 'fi',
    status: { system: 'urn:oid:1.2.246.10.99999999.5.1', code: 'valmis', display: 'Valmis' },
    notification: { system: 'urn:oid:1.2.246.10.99999999.11', value: '2026.1' },
    recorded: '2026-01-15T10:00:00+02:00',
    custodian: { id: '1.2.246.10.99999999.10.0', name: 'Testilän hyvinvointialue' },
    professional: {
      identifier: { system: 'urn:oid:1.2.246.10.99999999.12', value: 'testi-1' },
      name: { family: 'Testinen', given: ['Sanna'] },
    },
  },
  'legal-representative': {
    representative: {
      identityCode: '010190-900P',
      name: { family: 'Testinen', given: ['Eeva', 'Maria'] },
    },
    patient: { identityCode: '290200A900B', name: { family: 'Testinen', given: ['Aino'] } },
  },
  'self-care-plan': {
    language: 'fi',
    patientId: PSEUDONYM,
    application: { name: 'Testisovellus', id: 'testi-1' },
    category: '45',
    title: 'Parempi uni',
    description: 'Mene nukkumaan joka ilta samaan aikaan.',
    period: { start: '2026-01-01', end: '2026-01-31' },
  },
  'insulin-dose': {
    language: 'en',
    patientId: PSEUDONYM,
    application: { name: 'Testisovellus', id: 'testi-1' },
    medicine: { vnr: '990013', name: 'TESTIRAPID', type: 'ins-short-fast' },
    bolus: { time: '2026-01-15T08:00:00+02:00', units: 4.5 },
    note: 'Before breakfast.',
  },
  'careplan-identifier': {
    appointment: {
      resourceType: 'Appointment',
      status: 'booked',
      start: '2026-01-15T09:00:00+02:00',
      end: '2026-01-15T09:30:00+02:00',
      participant: [{ actor: { display: 'Aino Testinen' }, status: 'accepted' }],
    },
    identifier: { system: 'urn:oid:1.2.246.10.99999999.13', value: '2026.7' },
  },
  'manufacturing-batch': {
    medication: { resourceType: 'Medication', code: { text: 'TESTIRAPID' } },
    batch: {
      lotNumber: 'T-2601',
      expirationDate: '2028-01-31',
      expirationDateClassification: { display: 'Stability study' },
      manufacturingDate: '2026-01-05',
      manufacturingDateClassification: { display: 'Start of filling' },
      manufacturer: 'Testilääke Oy',
      utilization: { system: 'urn:oid:1.2.246.10.99999999.5.2', code: 'sale', display: 'For sale' },
      quantity: { value: 500, unit: 'l', system: 'http://unitsofmeasure.org', code: 'L' },
      additionalInformation: 'The first batch from a new line.',
      containers: [
        {
          lotNumber: 'T-2601-A',
          type: { display: 'Vial' },
          quantity: {
            numerator: { value: 1000, unit: 'IU' },
            denominator: { value: 10, unit: 'ml' },
          },
          closureSystemDescription: 'A glass vial with a rubber stopper.',
          closureType: { display: 'Stopper' },
        },
      ],
    },
  },
};
