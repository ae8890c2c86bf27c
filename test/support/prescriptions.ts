/** Raw prescriptions in the shape that Kanta sends, for tests to bend. */

export const X = 'http://resepti.kanta.fi/StructureDefinition/extension/';
export const PATIENT = '010190-900P';
export const OTHER_PATIENT = '010594Y9032';

export const documentOid = (number) => `1.2.246.10.99999999.93.2026.${number}`;

/** A coding in one of THL's systems, given by the end of its OID. */
export const coding = (system, code) => ({ system: `urn:oid:1.2.246.537.${system}`, code });

export const extension = (name, content) => ({ url: X + name, ...content });

const part = (url, content) => ({ url, ...content });

export const rawPatient = (identityCode = PATIENT, id = '2') => ({
  resourceType: 'Patient',
  id,
  identifier: [{ system: 'urn:oid:1.2.246.21', value: identityCode }],
  name: [{ use: 'official', family: 'Testinen', given: ['Testi', 'Tuulia'] }],
});

export const rawMedication = (name = 'TESTIPRIL', id = '1') => ({
  resourceType: 'Medication',
  id,
  extension: [
    extension('drug', { valueString: name }),
    extension('pharmaceuticalProductStrength', { valueString: '10 mg' }),
    extension('typeOfMedicinalProduct', { valueCoding: coding('6.604.2014', '1') }),
    extension('narcotic', { valueBoolean: false }),
  ],
  identifier: [{ system: 'urn:oid:1.2.246.537.6.55.2004', value: '999001' }],
  code: { coding: [{ ...coding('6.32.2007', 'C09AA02'), display: 'enalapriili' }] },
  form: { text: 'tabletti' },
});

const organization = (id, oid, name) => ({
  resourceType: 'Organization',
  id,
  identifier: [{ system: 'urn:ietf:rfc:3986', value: `urn:oid:${oid}` }],
  name,
});

const prescriber = () => [
  {
    resourceType: 'PractitionerRole',
    id: '3',
    practitioner: { reference: '#4' },
    organization: { reference: '#5' },
  },
  {
    resourceType: 'Practitioner',
    id: '4',
    identifier: [{ system: 'urn:oid:1.2.246.537.25', value: '999992' }],
    name: [{ family: 'Testilääkäri', given: ['Taito'] }],
  },
  {
    ...organization('5', '1.2.246.10.99999999.10.1', 'Testiasema'),
    partOf: { reference: '#6' },
  },
  organization('6', '1.2.246.10.99999999.10.0', 'Testialue'),
];

export const rawDose = (elements = {}) => ({
  extension: [
    extension('onlyTextDosageInUse', { valueBoolean: false }),
    extension('sic', { valueBoolean: false }),
  ],
  text: '1 tabletti kerran päivässä',
  timing: { repeat: { frequency: 1, period: 1, periodUnit: 'd' } },
  asNeededBoolean: false,
  route: { coding: [coding('6.1403.202001', '1055')] },
  doseAndRate: [{ doseQuantity: { value: 1, unit: 'tabletti', ...coding('6.138.202001', '18') } }],
  ...elements,
});

export const quantityType = (code) =>
  extension('prescriptionType', { valueCoding: coding('5.40100.2006', code) });

export const packages = () =>
  extension('package', {
    extension: [
      part('packageFactor', { valuePositiveInt: 1 }),
      part('packageAmount', { valuePositiveInt: 3 }),
      part('packageSizeText', { valueString: '100 fol' }),
    ],
  });

export const discontinuation = (date) =>
  extension('medicineDiscontinuation', {
    extension: [
      part('stopDate', { valueDate: date }),
      part('stopReasonCode', { valueCoding: coding('6.600.2013', '3') }),
      part('stopReasonText', { valueString: 'Yskä' }),
    ],
  });

/**
 * A valid prescription with everything contained. `more` adds extensions, `continuum: null` leaves
 * the medicine id out, and any other key replaces that element (undefined removes it).
 */
export function rawPrescription({
  number = 1,
  set = number,
  version = 1,
  continuum = set,
  medicinePart = 1,
  patient = PATIENT,
  medicine = 'TESTIPRIL',
  validUntil = '2027-12-31',
  quantity = [quantityType('1'), packages()],
  more = [],
  ...elements
} = {}) {
  const medicineId = extension('medicineId', {
    extension: [
      part('medicineId', {
        valueIdentifier: {
          system: 'urn:ietf:rfc:3986',
          value: `urn:oid:1.2.246.10.99999999.94.${continuum}`,
        },
      }),
      part('medicineIdPart', { valuePositiveInt: medicinePart }),
    ],
  });
  const resource = {
    resourceType: 'MedicationRequest',
    meta: { security: [coding('5.40202.201901', '1')] },
    contained: [rawMedication(medicine), rawPatient(patient), ...prescriber()],
    extension: [
      extension('versionNumber', { valuePositiveInt: version }),
      extension('neRep', { valueBoolean: false }),
      extension('permanentMedication', { valueBoolean: true }),
      extension('usage', { valueString: 'Verenpaineeseen' }),
      ...(continuum === null ? [] : [medicineId]),
      ...more,
    ],
    identifier: [
      { system: 'http://resepti.kanta.fi/fhir/id/id', value: `urn:oid:${documentOid(number)}` },
      { system: 'http://resepti.kanta.fi/fhir/id/setId', value: `urn:oid:${documentOid(set)}` },
    ],
    status: 'active',
    statusReason: { coding: [coding('5.40105.2006', '1')] },
    intent: 'order',
    category: [{ coding: [coding('6.605.2014', '1')] }],
    medicationReference: { reference: '#1' },
    subject: { reference: '#2' },
    authoredOn: '2026-01-10T09:00:00+02:00',
    requester: { reference: '#3' },
    dosageInstruction: [rawDose()],
    dispenseRequest: { extension: quantity, validityPeriod: { end: validUntil } },
    substitution: { allowedBoolean: true },
    ...elements,
  };
  return Object.fromEntries(Object.entries(resource).filter(([, value]) => value !== undefined));
}

/** Kanta's Bundle around the given resources. `total` counts the prescriptions. */
export function rawAnswer(resources, elements = {}) {
  return {
    resourceType: 'Bundle',
    type: 'searchset',
    total: resources.filter((each) => each?.resourceType === 'MedicationRequest').length,
    ...(resources.length > 0 ? { entry: resources.map((resource) => ({ resource })) } : {}),
    ...elements,
  };
}

/** The prescription and what it contained as separate resources, with `prefix` in their ids. */
export function separated({ contained, ...request }, prefix = '') {
  const links = new Map(
    contained.map(({ resourceType, id }) => [`#${id}`, `${resourceType}/${prefix}${id}`]),
  );
  const resources = [request, ...contained.map((each) => ({ ...each, id: prefix + each.id }))];
  return JSON.parse(JSON.stringify(resources), (name, value) =>
    name === 'reference' ? (links.get(value) ?? value) : value,
  );
}
