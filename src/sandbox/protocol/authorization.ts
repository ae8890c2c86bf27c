import { isUtf8 } from 'node:buffer';
import { isObject, type Json, type JsonObject } from '../../fhir/json.js';
import { Refusal } from './replies.js';

interface Party extends JsonObject {
  id: string;
}

/** Who is asking. Kela's table has further fields, so others are allowed. */
export interface Authorization extends JsonObject {
  system: Party;
  user: Party;
  serviceSubscriber: Party;
  serviceRequester: Party;
  reason: string;
}

const REQUIRED_FIELDS = [
  'system.id',
  'system.name',
  'user.id',
  'user.name',
  'user.authenticationMethod',
  'serviceSubscriber.id',
  'serviceSubscriber.name',
  'serviceRequester.id',
  'reason',
];

export function readAuthorization(header: string | undefined): Authorization {
  if (!header) throw refusal('is missing');
  const bytes = Buffer.from(header, 'base64');
  // Node's decoder skips what it does not understand.
  if (bytes.toString('base64') !== header) throw refusal('must be Base64, with no scheme word');
  if (!isUtf8(bytes)) throw refusal('must be UTF-8');
  if (bytes.includes('\r')) throw refusal('must have LF line ends');
  let decoded: Json;
  try {
    decoded = JSON.parse(bytes.toString()) as Json;
  } catch {
    throw refusal('must be JSON');
  }
  for (const field of REQUIRED_FIELDS) {
    const value = field
      .split('.')
      .reduce<Json | undefined>((owner, key) => (isObject(owner) ? owner[key] : null), decoded);
    if (typeof value !== 'string' || value.trim() === '') throw refusal(`needs ${field} as text`);
  }
  return decoded as Authorization;
}

function refusal(fault: string): Refusal {
  return new Refusal(401, `The Authorization header ${fault}.`);
}
