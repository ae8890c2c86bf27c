import type { Scope } from '../settings/settings.js';

/** A resource type and what is done with it, in the letters of SMART's version 2. */
export type Permission =
  `${'MedicationRequest' | 'Group' | 'AuditEvent'}.${'r' | 's' | 'rs' | 'cruds'}`;

/** What stands for the whole of each scope of ours. */
const EQUIVALENTS: Partial<Record<Scope, Permission>> = {
  prescriptions: 'MedicationRequest.rs',
  audit: 'AuditEvent.s',
  // A list reads prescriptions, and is itself created, changed and deleted.
  sync: 'MedicationRequest.cruds',
};

/** https://hl7.org/fhir/smart-app-launch/scopes-and-launch-context.html. One with a filter does not match. */
const SMART_SCOPE = /^system\/(\w+|\*)\.(read|write|\*|c?r?u?d?s?)$/;
const VERSION_1: Partial<Record<string, string>> = { read: 'rs', write: 'cud', '*': 'cruds' };

/** Whether a token's scopes hold ours, or else the narrower `permission` that will do for one route. */
export function grants(granted: readonly string[], scope: Scope, permission?: Permission): boolean {
  return (
    granted.includes(scope) ||
    [EQUIVALENTS[scope], permission].some((each) => each && permits(granted, each))
  );
}

/** Several scopes add up, so `.r` and `.s` apart are `.rs`. */
function permits(granted: readonly string[], permission: Permission): boolean {
  const [type, needed = ''] = permission.split('.');
  const letters = granted.map((name) => {
    const [, ofType, given = ''] = SMART_SCOPE.exec(name) ?? [];
    return ofType === type || ofType === '*' ? (VERSION_1[given] ?? given) : '';
  });
  return needed.split('').every((letter) => letters.join('').includes(letter));
}
