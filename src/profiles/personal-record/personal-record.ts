import { randomUUID } from 'node:crypto';
import type { CarePlan, Reference } from 'fhir/r4.js';
import { FHIR_ID } from '../../fhir/elements.js';
import { isObject } from '../../fhir/json.js';
import { holdsIdentityCode } from '../../finland/identity-code.js';
import { timeSpan } from '../../finland/time.js';
import { type Language, LANGUAGES } from '../../mapping/language.js';
import { OneOf } from '../../shapes/fields.js';
import { Nested, Optional, type ShapeFault } from '../../shapes/shape.js';
import { refuse } from '../building.js';
import { Text, TextLike } from '../fields.js';
import { narrative, type Row } from './narrative.js';

const CREATING_APPLICATION =
  'http://phr.kanta.fi/StructureDefinition/fiphr-ext-creatingapplication';
const UUID = '[\\da-f]{8}(?:-[\\da-f]{4}){3}-[\\da-f]{12}';

/** The application, as it is registered with Kela. */
export class ApplicationInput {
  @Text() name!: string;
  @Text() id!: string;
}

/** What every resource in Kanta's personal health record has. */
export class PersonalRecordInput {
  @OneOf(LANGUAGES) language!: Language;

  @TextLike(FHIR_ID, "must be the patient's pseudonym, without Patient/")
  patientId!: string;

  /** The record's identifier. Random when left out; give it so that a retry makes the same record. */
  @Optional() @TextLike(new RegExp(`^${UUID}$`, 'i'), 'must be a UUID') uuid?: string;
  @Optional() @Nested(() => ApplicationInput) application?: ApplicationInput;
}

export function recordElements(
  { language, uuid = randomUUID(), application }: PersonalRecordInput,
  profile: string,
  rows: readonly Row[],
): Pick<CarePlan, 'meta' | 'language' | 'text' | 'extension' | 'identifier'> {
  return {
    meta: { profile: [profile] },
    language,
    text: narrative(language, rows),
    extension: application && [
      {
        url: CREATING_APPLICATION,
        extension: [
          { url: 'name', valueString: application.name },
          { url: 'applicationId', valueString: application.id },
        ],
      },
    ],
    identifier: [
      { use: 'official', system: 'urn:ietf:rfc:3986', value: `urn:uuid:${uuid.toLowerCase()}` },
    ],
  };
}

export function patientReference({ patientId }: PersonalRecordInput): Reference {
  return { reference: `Patient/${patientId}` };
}

export function refuseIdentityCodes(input: unknown, path = ''): void {
  const faults = identityCodesIn(input, path);
  if (faults.length > 0) refuse(faults);
}

function identityCodesIn(value: unknown, path: string): ShapeFault[] {
  if (isObject(value)) {
    return Object.entries(value).flatMap(([field, inner]) =>
      identityCodesIn(inner, path ? `${path}.${field}` : field),
    );
  }
  if (typeof value !== 'string') return [];
  // Many a UUID has a stretch of that shape, and word processors turn the hyphen into a dash.
  const text = value.replace(new RegExp(UUID, 'gi'), '_').replace(/\p{Pd}/gu, '-');
  const message = 'looks as if it holds an identity code, which a personal health record never may';
  return holdsIdentityCode(text) ? [{ path, message }] : [];
}

export function refuseBackwardPeriod(
  { start = '', end = '' }: { start?: string; end?: string },
  path: string,
): void {
  const [first, last] = [timeSpan(start), timeSpan(end)];
  if (!first || !last || first.start < last.end) return;
  refuse([{ path: `${path}.end`, message: 'must not be before the start' }]);
}
