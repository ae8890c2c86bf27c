import type { ListRequestDto } from '../../dto/sync.dto.js';
import { badField, badFields, type Failure } from '../../failures/failure.js';
import {
  holdsIdentityCode,
  identityCodeFault,
  tidyIdentityCode,
} from '../../finland/identity-code.js';
import { FINNISH_TIME_ZONE, timeSpan } from '../../finland/time.js';
import type { Settings, Webhook } from '../../settings/settings.js';
import { checkTimeZone, nextTick } from './schedule.js';

const DEFAULT_LIFETIME_MS = 30 * 86_400_000;

/** A list as its client wants it. */
export interface ListRequest {
  patients: string[];
  schedule: string | null;
  timeZone: string;
  expiresAt: number;
  webhook: string | null;
}

export function parseListRequest(
  body: ListRequestDto,
  client: string,
  settings: Settings,
): ListRequest {
  const { schedule = null, webhook = null, expiresAt = null } = body;
  const timeZone = body.timeZone ?? FINNISH_TIME_ZONE;
  checkTimeZone(timeZone);
  if (schedule !== null) nextTick(schedule, timeZone, Date.now());
  return {
    patients: checkedPatients(body.patients, settings.limits.listPatients),
    schedule,
    timeZone,
    expiresAt: expiryOf(expiresAt),
    webhook: webhook === null ? null : checkedWebhook(webhook, client, settings.webhooks),
  };
}

/** A list's name goes into URLs, webhooks and the status page. */
export function checkListName(name: string): string {
  if (/^[\p{L}\d][\p{L}\d_.-]{0,63}$/u.test(name) && !holdsIdentityCode(name)) return name;
  throw badField(
    'name',
    'must be up to 64 letters, digits, dots, hyphens or underscores, and no identity code',
  );
}

export function findWebhook(
  webhooks: readonly Webhook[],
  nameOrUrl: string,
  client: string,
): Webhook | undefined {
  return webhooks.find(
    ({ name, url, clients }) =>
      (name === nameOrUrl || url === nameOrUrl) && (clients?.includes(client) ?? true),
  );
}

function checkedWebhook(nameOrUrl: string, client: string, webhooks: readonly Webhook[]): string {
  const webhook = findWebhook(webhooks, nameOrUrl, client);
  if (!webhook)
    throw badField(
      'webhook',
      "must be a destination that the operator's settings give this client",
    );
  return webhook.name;
}

export function checkedPatients(given: readonly string[], limit: number): string[] {
  const codes = given.map(tidyIdentityCode);
  const patients = [...new Set(codes)];
  if (patients.length > limit) throw tooManyPatients(limit);
  const faults = codes.flatMap((code, index) => {
    const fault = identityCodeFault(code);
    return fault
      ? [{ path: `patients[${index}]`, message: `is not a valid identity code: ${fault}` }]
      : [];
  });
  if (faults.length > 0) throw badFields(faults);
  return patients;
}

export function tooManyPatients(limit: number): Failure {
  return badField('patients', `may have at most ${limit} patients`);
}

function expiryOf(text: string | null): number {
  if (text === null) return Date.now() + DEFAULT_LIFETIME_MS;
  const span = timeSpan(text);
  if (!span) throw badField('expiresAt', 'must be a date or a time, such as 2026-01-15');
  // A date lasts through that Finnish day.
  const expiry = text.includes('T') ? span.start : span.end;
  if (expiry <= Date.now()) throw badField('expiresAt', 'must be in the future');
  return expiry;
}
