// A medication list's entries in the shape of the one public sample, with every element that the rows read.
import { coding, documentOid, PATIENT, rawPatient, X } from './prescriptions.js';

const FHIR = 'http://resepti.kanta.fi/fhir';
export const F = `${FHIR}/StructureDefinition/extension/`;
const URI = 'urn:ietf:rfc:3986';
const WRITTEN = '2026-01-15T10:00:00+02:00';

const own = (name, content) => ({ url: F + name, ...content });
const partsOf = (parts) => ({
  extension: Object.entries(parts).map(([url, value]) => ({ url, ...value })),
});
const coded = (system, code) => ({ valueCoding: coding(system, code) });
const concept = (system, code) => ({ coding: [coding(system, code)] });
const profile = (name) => ({ profile: [`${FHIR}/StructureDefinition/MedicationList${name}`] });
const to = (id) => ({ reference: `#${id}` });
const urn = (number) => `urn:oid:${documentOid(number)}`;
const identifiers = (number, set = number) => [
  { system: `${FHIR}/id/id`, value: urn(number) },
  { system: `${FHIR}/id/setId`, value: urn(set) },
];
const continuum = (medicine, more) =>
  own(
    'continuum',
    partsOf({
      medicineId: { valueIdentifier: { system: URI, value: `${urn(medicine)}.0` } },
      medicineIdPart: { valuePositiveInt: 2100000001 },
      ...more,
    }),
  );

const product = () => [
  {
    resourceType: 'Medication',
    id: '1',
    extension: [
      { url: `${X}pharmaceuticalProductStrength`, valueString: '5 mg' },
      own('medicationKnowledgeReference', { valueReference: to(2) }),
    ],
    code: { coding: [{ ...coding('6.32.2007', 'C07AB07'), display: 'bisoprololi' }] },
    ingredient: [{ isActive: true, itemCodeableConcept: { text: 'bisoprololi' } }],
  },
  {
    resourceType: 'MedicationKnowledge',
    id: '2',
    extension: [
      own('marketingAuthorizationHolder', { valueString: 'Testifarma' }),
      { url: `${X}narcotic`, valueBoolean: false },
    ],
    code: { coding: [{ ...coding('6.55.2004', '999001'), display: 'TESTILOL' }] },
    doseForm: { text: 'tabletti' },
    amount: {
      extension: [
        own('packageFactor', { valuePositiveInt: 1 }),
        own('packageAmountText', { valueString: '100 fol' }),
      ],
      value: 100,
      unit: 'fol',
    },
    medicineClassification: [
      { type: concept('6.12.2002.126', '164'), classification: [concept('6.604.2014', '1')] },
    ],
    packaging: { type: { text: 'purkki' } },
  },
];
const organization = (id, name) => ({
  resourceType: 'Organization',
  id,
  name,
  identifier: [{ system: URI, value: `urn:oid:1.2.246.10.99999999.10.${id}` }],
});
const professional = () => [
  { resourceType: 'PractitionerRole', id: '4', practitioner: to(5), organization: to(6) },
  {
    resourceType: 'Practitioner',
    id: '5',
    identifier: [{ system: 'urn:oid:1.2.246.537.25', value: '999900' }],
    name: [{ family: 'Testilä' }],
  },
  organization('6', 'Testiasema'),
];

/** `medicine` numbers the continuum, and `number` the document. */
function documentOf(resourceType, name, { medicine, number, set, version = 1 }, extension, more) {
  return {
    resourceType,
    id: documentOid(number),
    meta: profile(name),
    identifier: identifiers(number, set),
    extension: [
      { url: `${X}versionNumber`, valuePositiveInt: version },
      own('effectiveTime', { valueDateTime: WRITTEN }),
      continuum(medicine, more),
      ...extension,
    ],
    medicationReference: to(1),
  };
}

export function listedPrescription({
  medicine = 1,
  number = medicine,
  patient = PATIENT,
  amount,
  ...elements
} = {}) {
  const notice = (id, code, text, more) => ({
    resourceType: 'Basic',
    id,
    extension: [
      own('effectiveTime', { valueDateTime: WRITTEN }),
      own(text, { valueString: `Viesti ${id}` }),
    ],
    identifier: identifiers(`${number}.${id}`),
    code: concept('5.40105.2006', code),
    ...more,
  });
  const extension = [
    { url: `${X}usage`, valueString: 'Verenpaineeseen' },
    own(
      'dosageInfo',
      partsOf({
        sicLabel: { valueBoolean: true },
        sicReasonCode: coded('6.615.202301', '99'),
        sicReasonText: { valueString: 'Harkittu' },
        onlyTextDosageInUse: { valueBoolean: false },
        dosageChangesAllowed: { valueBoolean: true },
      }),
    ),
    own(
      'statusInformation',
      partsOf({
        lockStatus: coded('5.40124.2006', '1'),
        reservedStatus: partsOf({ reservedStatus: coded('5.40122.2006', '4') }),
        renewalStatus: coded('5.40106.2006', '4'),
        dispenseStatus: coded('5.40123.2006', '2'),
      }),
    ),
    own(
      'administrativeInformation',
      partsOf({
        dosePackaging: { valueBoolean: true },
        doctorFee: { valueMoney: { value: 80, currency: 'EUR' } },
        specialDoctorFee: { valueBoolean: false },
        treatmentType: coded('5.40101.2006', 'S'),
      }),
    ),
    own('renewalNotAllowed', partsOf({ renewalNotAllowed: { valueBoolean: true } })),
    own(
      'invalidation',
      partsOf({
        invalidationType: coded('5.40103.2006', '1'),
        invalidationInfo: { valueString: 'Väärä vahvuus' },
        invalidator: coded('5.40102.2006', '1'),
        invalidationConsent: coded('5.40119.2006', '1'),
      }),
    ),
    own('structuredIndication', coded('6.1.1999', 'I10')),
    own('initiationOfMedication', { valueBoolean: true }),
    own('contagiousDiseaseMedicine', { valueBoolean: false }),
    own('originalStartdate', { valueDateTime: WRITTEN }),
    own('useRegularity', coded('6.613.202301', '1')),
    own('renewalBasicReference', { valueReference: to(7) }),
    own('statusBasicReference', { valueReference: to(8) }),
  ];
  return {
    ...documentOf('MedicationRequest', 'MedicationRequest', { medicine, number }, extension, {
      newest: { valueBoolean: true },
    }),
    contained: [
      ...product(),
      rawPatient(patient, '3'),
      ...professional(),
      notice('7', '8', 'note', { subject: to(6) }),
      notice('8', '16', 'comment', { author: to(6) }),
    ],
    status: 'active',
    statusReason: concept('5.40105.2006', '1'),
    intent: 'order',
    subject: to(3),
    authoredOn: WRITTEN,
    requester: to(4),
    courseOfTherapyType: concept('5.40003.2003', 'PYS'),
    dosageInstruction: [
      {
        text: '1 tabletti aamuisin.',
        doseAndRate: [{ doseQuantity: { value: 1, unit: 'tabletti' } }],
      },
    ],
    dispenseRequest: {
      extension: [
        own(
          'prescribedAmount',
          partsOf({
            prescriptionType: coded('5.40100.2006', amount?.type ?? '1'),
            ...(amount?.parts ?? { package: { valuePositiveInt: 3 } }),
          }),
        ),
        own('dispenserInstruction', { valueString: 'Noutaa itse' }),
      ],
    },
    ...elements,
  };
}

export function listedStop({
  medicine = 1,
  number = `${medicine}.9`,
  set,
  version,
  patient = PATIENT,
  date = '2026-03-01T09:00:00+02:00',
  ...elements
} = {}) {
  const extension = [
    own('stopDate', { valueDateTime: date }),
    own('stopReasonCode', coded('6.600.2013', '3')),
    own('stopReasonText', { valueString: 'Huimaus' }),
  ];
  return {
    ...documentOf(
      'MedicationRequest',
      'DiscontinuationMedicationRequest',
      { medicine, number, set, version },
      extension,
    ),
    contained: [...product(), rawPatient(patient, '3'), ...professional()],
    status: 'active',
    statusReason: concept('5.40105.2006', '23'),
    intent: 'order',
    subject: to(3),
    requester: to(4),
    ...elements,
  };
}

export function listedDispensation({
  medicine = 1,
  number = `${medicine}.5`,
  of = medicine,
  ...elements
} = {}) {
  const extension = [
    own('cost', { valueMoney: { value: 9.5, currency: 'EUR' } }),
    own('dosePackaging', { valueBoolean: false }),
    own('fullyDispensed', { valueBoolean: false }),
    own('additionalInformation', { valueString: 'Matkaa varten' }),
    own('amountOfPackages', { valuePositiveInt: 1 }),
  ];
  const [id, set] = identifiers(of);
  return {
    ...documentOf('MedicationDispense', 'MedicationDispense', { medicine, number }, extension),
    contained: [
      ...product(),
      { resourceType: 'PractitionerRole', id: '4', organization: to(6) },
      organization('6', 'Testiapteekki'),
    ],
    status: 'completed',
    statusReasonCodeableConcept: concept('5.40105.2006', '10'),
    performer: [{ actor: to(4) }],
    authorizingPrescription: [
      { extension: [own('prescriptionSetId', { valueIdentifier: set })], identifier: id },
    ],
    quantity: {
      extension: [
        own(
          'remainingAmount',
          partsOf({
            amountFormula: partsOf({
              value: { valueString: '2X100' },
              unit: { valueString: 'fol' },
            }),
          }),
        ),
        own(
          'totalDispensedAmount',
          partsOf({ amountAndUnit: { valueQuantity: { value: 100, unit: 'fol' } } }),
        ),
      ],
      value: 100,
      unit: 'fol',
    },
    whenHandedOver: '2026-01-16T12:00:00+02:00',
    note: [{ text: 'Neuvottu' }],
    dosageInstruction: [{ text: 'Verenpaineeseen.', patientInstruction: '1 tabletti aamuisin.' }],
    substitution: { wasSubstituted: true },
    ...elements,
  };
}

/** One medicine's documents, with their Provenances and their List. */
export function medicineOf(...documents) {
  const link = ({ id, resourceType }) => ({ reference: `urn:oid:${id}`, type: resourceType });
  const name = (kind, { id }) => `${kind}-${id.split('.').slice(7).join('-')}`;
  const provenanceOf = (document) => ({
    resourceType: 'Provenance',
    id: name('origin', document),
    meta: profile('Provenance'),
    contained: professional(),
    extension: [
      {
        url: 'https://gen.kanta.fi/fhir/StructureDefinition/extension/serviceEvent',
        valueIdentifier: { system: URI, value: urn(14) },
      },
    ],
    target: [link(document)],
    recorded: WRITTEN,
    agent: [{ role: [concept('5.40006.2003', 'LAL')], who: to(4) }],
  });
  const { extension } = documents[0].extension.find(({ url }) => url === `${F}continuum`);
  const list = {
    resourceType: 'List',
    id: name('list', documents[0]),
    meta: profile('List'),
    extension: [own('continuum', { extension: structuredClone(extension.slice(0, 2)) })],
    status: 'current',
    mode: 'working',
    entry: documents.map((document) => ({ item: link(document) })),
  };
  return [...documents, ...documents.map(provenanceOf), list];
}

export const wholeMedicine = (options = {}) =>
  medicineOf(
    listedPrescription(options),
    listedDispensation({ medicine: options.medicine }),
    listedStop(options),
  );

export const listAnswer = (resources) => ({
  resourceType: 'Bundle',
  type: 'searchset',
  total: resources.length,
  entry: resources.map((resource) => ({ fullUrl: `urn:oid:${resource.id}`, resource })),
});
