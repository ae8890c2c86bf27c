import { stringifyJson } from '../../fhir/json.js';
import { medicationRequest } from '../resources/medication-request.js';
import { documentIdOf } from './ids.js';
import type { Prescription } from './prescription.js';
import { referencesOf } from './references.js';

/** A prescription as the search sees it: what it is found by, and the entries that it is sent as. */
export interface Document {
  id?: string;
  setId?: string;
  messageType?: string;
  prescriberId?: string;
  organizationId?: string;
  isDenied?: boolean;
  /** Its Bundle entry, as JSON text. */
  entry: string;
  /** The entries of what it refers to and does not contain. */
  referred: string[];
}

/** Entry texts cut at their blanks, so that every second piece is a blank's name. */
const templates = new Map<string, string[]>();

export function documentOf(prescription: Prescription): Document {
  const { setId, messageType, prescriber, isDenied, layout, distort } = prescription;
  const referred = layout === 'entries' ? referencesOf(prescription).resources : [];
  return {
    id: documentIdOf(setId, prescription.version),
    setId,
    messageType,
    prescriberId: prescriber.id,
    organizationId: prescriber.organization.id,
    isDenied,
    entry: layout || distort ? entryText(prescription) : entryFromTemplate(prescription),
    referred: referred.map((resource) => stringifyJson({ resource })),
  };
}

export function entryText(prescription: Prescription): string {
  return stringifyJson({ resource: medicationRequest(prescription) });
}

/**
 * Writing JSON would be most of a search's cost. Prescriptions that differ only in their ids and
 * dates, which need no escaping, share one text with blanks for those.
 */
function entryFromTemplate(prescription: Prescription): string {
  const { patient, birthDate, setId, authoredOn, validUntil, continuum, dispensed } = prescription;
  const values: Record<string, string | undefined> = {
    patient,
    birthDate,
    setId,
    authoredOn,
    validUntil,
    continuumId: continuum.id,
    dispensedAt: dispensed?.at,
  };
  const pieces = templateFor({
    ...prescription,
    patient: '@patient@',
    birthDate: '@birthDate@',
    setId: '@setId@',
    authoredOn: '@authoredOn@',
    validUntil: '@validUntil@',
    continuum: { ...continuum, id: '@continuumId@' },
    dispensed: dispensed && { packages: dispensed.packages, at: '@dispensedAt@' },
    // Only the list shows these times, and each would make a template of its own.
    discontinuation: prescription.discontinuation && {
      ...prescription.discontinuation,
      at: undefined,
    },
    reservedAt: undefined,
  });
  return pieces.map((piece, index) => (index % 2 === 0 ? piece : values[piece])).join('');
}

function templateFor(blank: Prescription): string[] {
  const { medicine, prescriber } = blank;
  const key = JSON.stringify({ ...blank, medicine: medicine.vnr, prescriber: prescriber.id });
  let pieces = templates.get(key);
  if (!pieces) {
    pieces = entryText(blank).split(/@(\w+)@/);
    templates.set(key, pieces);
  }
  return pieces;
}
