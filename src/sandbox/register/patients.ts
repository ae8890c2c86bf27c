import { PRESCRIBERS } from '../resources/parties.js';

/** Who wrote the test patients' prescriptions, and so sees them in spite of a denial. */
export const SANDBOX_PRESCRIBER_ID = PRESCRIBERS.usual.id;
export const SANDBOX_ORGANIZATION_ID = PRESCRIBERS.usual.organization.id;

export const TEST_PATIENTS = {
  everyday: {
    identityCode: '010190-900P',
    description:
      'Four clean prescriptions: ramipril, half a tablet (`0.50`), insulin and a painkiller',
  },
  noPrescriptions: {
    identityCode: '010190-901R',
    description: 'No prescriptions',
  },
  statuses: {
    identityCode: '010190-902S',
    description:
      'Valid, cancelled, expired and corrected; reserved, locked and saved by a pharmacy',
  },
  quantityTypes: {
    identityCode: '010190-903T',
    description: 'Quantity types 1, 2, 3 and 9, and 9 with leftover quantity data',
  },
  discontinued: {
    identityCode: '010190-904U',
    description: 'A past stop, a future stop, a continuum of three prescriptions, and a pause',
  },
  minor: {
    identityCode: '010122A905A',
    description: 'A child with the four codes of disclosure to guardians, and a weight',
  },
  slips: {
    identityCode: '010190-906W',
    description: "The errors of shape in Kela's examples: objects for lists, strings for numbers",
  },
  contained: {
    identityCode: '010190-907X',
    description: 'One prescription that contains what it refers to',
  },
  separateEntries: {
    identityCode: '010190-908Y',
    description: 'The same prescription, with what it refers to as entries of the Bundle',
  },
  inlineMedicine: {
    identityCode: '010190-9090',
    description: "The same prescription, with only the medicine's name and ATC code, inline",
  },
  dosages: {
    identityCode: '010190-9101',
    description: 'Varying doses, as needed in both ways, laterality, ranges, and text alone',
  },
  unknowns: {
    identityCode: '010190-9112',
    description:
      'An unknown extension, an unknown code, a status outside the profile, one outside FHIR',
  },
  denials: {
    identityCode: '010190-9123',
    description: 'Two prescriptions; only its prescriber and its organisation see the second',
  },
  slow: {
    identityCode: '010190-9134',
    description: 'Any search that holds this patient takes 3 seconds',
  },
  failing: {
    identityCode: '010190-9145',
    description: 'Any search that holds this patient gets 500',
  },
  rejected: {
    identityCode: '010190-9156',
    description: 'Any search that holds this patient gets 400',
  },
} as const;

export type TestPatient = keyof typeof TEST_PATIENTS;
