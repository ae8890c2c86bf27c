import { createHash } from 'node:crypto';
import { type JsonObject, stringifyJson } from '../../fhir/json.js';
import { day } from '../register/calendar.js';
import type { Document } from '../register/document.js';
import { dispensingTimes, type Prescription } from '../register/prescription.js';
import {
  rotateExtensions,
  withListShapeErrors,
  withShapeErrors,
} from '../resources/distortions.js';
import { type Organization, PHARMACY, type Prescriber } from '../resources/parties.js';
import { coding, concept, oidIdentifier } from '../resources/vocabulary.js';
import { dispensation } from './dispensation.js';
import {
  containedAuthor,
  continuumExtension,
  derivedId,
  identifiers,
  LIST_MESSAGE_TYPES,
  listMeta,
  listUrl,
  versionExtensions,
} from './parts.js';
import { listPrescription, requestBase } from './prescription.js';

/** A document, with what its Provenance says of it. */
interface Recorded {
  resource: JsonObject;
  at: string;
  author: Prescriber | Organization;
  role: string;
}

const SERVICE_EVENT = 'https://gen.kanta.fi/fhir/StructureDefinition/extension/serviceEvent';

/**
 * A continuum's List, documents and Provenances. Each is a Document of its own, because the
 * list's total and pages count every entry.
 */
export function continuumEntries(prescription: Prescription): Document[] {
  const { continuum, authoredOn, prescriber } = prescription;
  const documents: Recorded[] = [
    { resource: distorted(prescription), at: authoredOn, author: prescriber, role: 'LAL' },
    ...dispensingTimes(prescription).map((at, index) => ({
      resource: dispensation(prescription, index + 1, at),
      at,
      author: PHARMACY,
      role: 'LTE',
    })),
    ...stops(prescription),
  ];
  const list = {
    resourceType: 'List',
    id: uuidOf(`${continuum.id} ${continuum.part}`),
    meta: listMeta('List'),
    extension: [continuumExtension(continuum)],
    status: 'current',
    mode: 'working',
    entry: documents.map(({ resource }) => ({ item: referenceTo(resource) })),
  };
  const hasSlips = prescription.distort === withShapeErrors;
  return [list, ...documents.flatMap((document) => [document.resource, provenance(document)])]
    .map((resource) => (hasSlips ? withListShapeErrors(resource) : resource))
    .map((resource) => ({
      entry: stringifyJson({ fullUrl: fullUrlOf(resource), resource }),
      referred: [],
    }));
}

function distorted(prescription: Prescription): JsonObject {
  const { distort, rotation } = prescription;
  const plain = listPrescription(prescription);
  // The search's errors of shape are not the list's.
  const resource = distort && distort !== withShapeErrors ? distort(plain) : plain;
  return rotation ? rotateExtensions(resource, rotation) : resource;
}

function stops(prescription: Prescription): Recorded[] {
  const { continuum, discontinuation, prescriber } = prescription;
  if (!discontinuation) return [];
  const { date, reason, text } = discontinuation;
  // A future stop has been written already.
  const at = discontinuation.at ?? `${date < day(0) ? date : day(-1)}T12:00:00+02:00`;
  const id = derivedId(continuum.id, LIST_MESSAGE_TYPES.stop, continuum.part);
  const resource = {
    ...requestBase(prescription, 'LLL', 'DiscontinuationMedicationRequest'),
    id,
    extension: [
      ...versionExtensions(1, at),
      continuumExtension(continuum),
      { url: listUrl('stopDate'), valueDateTime: date },
      { url: listUrl('stopReasonCode'), valueCoding: coding('stopReason', reason) },
      { url: listUrl('stopReasonText'), valueString: text },
    ],
    identifier: identifiers(id),
    status: 'active',
    statusReason: concept('messageType', LIST_MESSAGE_TYPES.stop),
  };
  return [{ resource, at, author: prescriber, role: 'LLL' }];
}

function provenance({ resource, at, author, role }: Recorded): JsonObject {
  const serviceEvent = oidIdentifier('uri', `${resource.id as string}.0.14`);
  return {
    resourceType: 'Provenance',
    id: uuidOf(fullUrlOf(resource)),
    meta: listMeta('Provenance'),
    contained: containedAuthor(author, role),
    extension:
      author === PHARMACY ? undefined : [{ url: SERVICE_EVENT, valueIdentifier: serviceEvent }],
    target: [referenceTo(resource)],
    recorded: at,
    agent: [{ role: [concept('role', role)], who: { reference: '#4' } }],
  };
}

function referenceTo(resource: JsonObject): JsonObject {
  return { reference: fullUrlOf(resource), type: resource.resourceType };
}

/** Kanta writes `urn:oid:` even before a UUID. */
function fullUrlOf({ id }: JsonObject): string {
  return `urn:oid:${id as string}`;
}

/** The same name always gives the same UUID. */
function uuidOf(name: string): string {
  const hex = createHash('sha256').update(name).digest('hex');
  return hex.replace(/^(.{8})(.{4}).(.{3}).(.{3})(.{12}).*/, '$1-$2-4$3-8$4-$5');
}
