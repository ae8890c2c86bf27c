import { SetupError } from '../../failures/command.js';
import { at } from '../../fhir/elements.js';
import { isObject, type JsonObject } from '../../fhir/json.js';
import { mappingFile } from '../../files/mappings.js';
import { readYaml } from '../../files/yaml.js';
import type { PrescribedQuantity, Validity } from '../summary/summary-types.js';
import {
  type Assumption,
  ASSUMPTIONS,
  LIST_ASSUMPTIONS,
  type ListAssumption,
} from './assumptions.js';

// prettier-ignore
const NAMES = {
  identifierSystems: ['document', 'set', 'patient', 'prescriber', 'organization', 'vnr'],
  codeSystems: [
    'atc', 'cancellationType', 'category', 'cnsClass', 'courseOfTherapy', 'dispensing', 'guardians',
    'lock', 'messageType', 'productType', 'quantityType', 'renewal', 'reservation', 'route',
    'savedByPharmacy', 'stopReason',
  ],
  extensions: [
    'asNeeded', 'childWeight', 'cnsClass', 'discontinuation', 'dispensing', 'doseDispensing',
    'durationStart', 'lastDispensedAt', 'lastDispensedText', 'lock', 'medicineId', 'medicineName',
    'narcotic', 'package', 'pause', 'permanent', 'prescribedText', 'productType', 'purpose',
    'quantityType', 'rangeStart', 'realDispensing', 'remainingText', 'renewal', 'renewalForbidden',
    'reservation', 'savedByPharmacy', 'sic', 'strength', 'textOnly', 'totalAmount',
    'treatmentDuration', 'version',
    // The medication list's.
    'administration', 'comment', 'contagious', 'continuum', 'cost', 'dispensedInDoses',
    'dispensedPackages', 'dispensedTotal', 'dosageInfo', 'effectiveTime', 'fullyDispensed', 'holder',
    'indication', 'information', 'infoText', 'initiation', 'invalidation', 'note', 'originalStart',
    'packageFactor', 'packageSize', 'prescribedAmount', 'prescriptionSet', 'product', 'regularity',
    'remainingAmount', 'renewalBan', 'renewalNotice', 'statuses', 'statusNotice', 'stopDate',
    'stopReason', 'stopText', 'toPharmacy',
  ],
  parts: [
    'cancellationType', 'dispensingStatus', 'lockOwner', 'lockStatus', 'medicineId',
    'medicineIdPart', 'packageCount', 'packageFactor', 'packageSize', 'reservationOwner',
    'reservationStatus', 'stopDate', 'stopReason', 'stopText',
    // The medication list's.
    'amount', 'cancellationConsent', 'cancellationText', 'cancelledBy', 'doctorFee',
    'dosageChangesAllowed', 'doseDispensing', 'formula', 'formulaUnit', 'formulaValue',
    'invalidationType', 'newest', 'packages', 'quantityType', 'renewalForbidden', 'renewalStatus',
    'sic', 'sicReason', 'sicText', 'specialistFee', 'textOnly', 'totalAmount', 'treatmentDuration',
    'treatmentType',
  ],
  listProfiles: ['list', 'prescription', 'stop', 'dispensation', 'provenance'],
} as const;

type Section = keyof typeof NAMES;
type Named<S extends Section, T> = Record<(typeof NAMES)[S][number], T>;

/** What mappings/response.yaml says of Kanta's answer. */
export interface Layout {
  profile: string;
  identifierSystems: Named<'identifierSystems', string[]>;
  codeSystems: Named<'codeSystems', string>;
  /** Each extension's URL in every spelling. */
  extensions: Named<'extensions', string[]>;
  parts: Named<'parts', string[]>;
  statusOfCode: ReadonlyMap<string, string>;
  validityOfStatus: ReadonlyMap<string, Validity>;
  prescriptionMessageType: string;
  cancellationMessageType: string;
  correctionMessageType: string;
  dispensedLevels: ReadonlyMap<string, number>;
  quantityModes: ReadonlyMap<string, PrescribedQuantity['mode']>;
  hiddenFromGuardians: ReadonlyMap<string, boolean>;
  substitutionTrueMeans: 'allowed' | 'forbidden';
  totalCounts: 'prescriptions' | 'entries';
  /** Each with and without `/fhir/` after the host. */
  listProfiles: Named<'listProfiles', string[]>;
  stopMessageType: string;
  stopStatuses: ReadonlyMap<string, 'in-force' | 'carried-out'>;
  permanentCourses: ReadonlyMap<string, boolean>;
  serviceEventExtension: string[];
  /** As `system|code`. */
  productTypeHeading: string;
  /** The assumptions whose keys the operator's own file does not state. */
  unconfirmed: readonly Assumption[];
  unconfirmedOfList: readonly ListAssumption[];
}

// prettier-ignore
export const FHIR_STATUSES: readonly string[] = [
  'active', 'on-hold', 'cancelled', 'completed', 'entered-in-error', 'stopped', 'draft', 'unknown',
];

export function loadLayout(overrideDir?: string): Layout {
  const file = mappingFile('response.yaml', overrideDir);
  const fail = (key: string, rule: string): never => {
    throw new SetupError(`${file}: ${key} ${rule}.`);
  };
  const object = (value: unknown, key: string): JsonObject =>
    isObject(value) ? value : fail(key, 'must hold names with values');
  const word = (value: unknown, key: string): string =>
    Number.isInteger(value) || (typeof value === 'string' && /^\S+$/.test(value))
      ? String(value)
      : fail(key, 'must be text without spaces');
  const uri = (value: unknown, key: string): string =>
    URL.canParse(word(value, key)) ? String(value) : fail(key, 'must be a URL or urn:oid:…');
  const uris = (value: unknown, key: string): string[] => {
    const list = [value].flat().map((each) => uri(each, key));
    return list.length > 0 ? list : fail(key, 'must not be empty');
  };
  const oneOf = <T>(value: unknown, key: string, allowed: readonly T[]): T =>
    allowed.find((each) => each === value) ?? fail(key, `must be one of ${allowed.join(', ')}`);
  const refuseUnknown = (given: JsonObject, known: readonly string[], prefix: string): void => {
    const stray = Object.keys(given).find((key) => !known.includes(key));
    if (stray !== undefined) fail(prefix + stray, `is not known. Use one of ${known.join(', ')}`);
  };

  const shippedFile = mappingFile('response.yaml');
  const shipped = object(readYaml(shippedFile), 'the file');
  const own = file === shippedFile ? {} : object(readYaml(file) ?? {}, 'the file');
  // A section whose lines are all commented out is null in YAML, and corrects nothing.
  const stated = Object.fromEntries(
    Object.entries(own).filter(
      ([key, value]) => value !== null || typeof shipped[key] !== 'object',
    ),
  );
  const given = { ...shipped, ...stated };
  refuseUnknown(given, Object.keys(shipped), '');

  const table = <T>(key: string, allowed: readonly T[]): Map<string, T> => {
    const rows = Object.entries(object(given[key], key));
    return new Map(rows.map(([code, value]) => [code, oneOf(value, `${key}.${code}`, allowed)]));
  };
  const named = <S extends Section, T>(
    section: S,
    read: (value: unknown, key: string) => T,
  ): Named<S, T> => {
    const values = { ...object(shipped[section], section), ...object(given[section], section) };
    refuseUnknown(values, NAMES[section], `${section}.`);
    const rows = NAMES[section].map((name) => [name, read(values[name], `${section}.${name}`)]);
    return Object.fromEntries(rows) as Named<S, T>;
  };

  const isUnconfirmed = ({ key }: { key: string }): boolean =>
    at(stated, ...key.split('.')) === undefined;

  const bases = uris(given.extensionBases, 'extensionBases');
  if (bases.some((base) => !base.endsWith('/'))) fail('extensionBases', 'must each end in /');
  return {
    profile: uri(given.profile, 'profile'),
    identifierSystems: named('identifierSystems', uris),
    codeSystems: named('codeSystems', uri),
    extensions: named('extensions', (name, key) => bases.map((base) => base + word(name, key))),
    parts: named('parts', (name, key) => [word(name, key)]),
    statusOfCode: table('statusOfCode', FHIR_STATUSES),
    validityOfStatus: table<Validity>('validityOfStatus', ['valid', 'cancelled', 'expired']),
    prescriptionMessageType: word(given.prescriptionMessageType, 'prescriptionMessageType'),
    cancellationMessageType: word(given.cancellationMessageType, 'cancellationMessageType'),
    correctionMessageType: word(given.correctionMessageType, 'correctionMessageType'),
    dispensedLevels: table('dispensedLevels', [1, 2, 3]),
    quantityModes: table('quantityModes', ['packages', 'total', 'duration', 'none'] as const),
    hiddenFromGuardians: table('hiddenFromGuardians', [true, false]),
    substitutionTrueMeans: oneOf(given.substitutionTrueMeans, 'substitutionTrueMeans', [
      'allowed',
      'forbidden',
    ] as const),
    totalCounts: oneOf(given.totalCounts, 'totalCounts', ['prescriptions', 'entries'] as const),
    listProfiles: named('listProfiles', (urls, key) =>
      uris(urls, key).flatMap((url) => [url, url.replace('/fhir/', '/')]),
    ),
    stopMessageType: word(given.stopMessageType, 'stopMessageType'),
    stopStatuses: table('stopStatuses', ['in-force', 'carried-out'] as const),
    permanentCourses: table('permanentCourses', [true, false]),
    serviceEventExtension: uris(given.serviceEventExtension, 'serviceEventExtension'),
    productTypeHeading: word(given.productTypeHeading, 'productTypeHeading'),
    unconfirmed: ASSUMPTIONS.filter(isUnconfirmed),
    unconfirmedOfList: LIST_ASSUMPTIONS.filter(isUnconfirmed),
  };
}
