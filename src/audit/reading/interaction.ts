import type { Action, AuditRecord } from '../entry.js';

/** FHIR's RESTful interactions, each with its `AuditEvent.action`. */
export const ACTION_CODES = {
  search: 'E',
  operation: 'E',
  read: 'R',
  create: 'C',
  update: 'U',
  delete: 'D',
} as const;

export type Interaction = keyof typeof ACTION_CODES;

const INTERACTIONS: Record<Action, Interaction> = {
  // Kanta's operation is a search in all but its URL.
  operation: 'search',
  search: 'search',
  read: 'read',
  summary: 'search',
  medicines: 'search',
  'medication-list': 'search',
  'discontinued-medications': 'search',
  'medication-history': 'search',
  'raw-answer': 'search',
  'sync-fetch': 'search',
  'sync-changes': 'search',
  'sync-export': 'search',
  'sync-run': 'create',
  'list-read': 'read',
  'list-write': 'update',
  'list-delete': 'delete',
  'audit-read': 'search',
  'group-read': 'read',
  'bulk-export': 'operation',
  'bulk-cancel': 'delete',
  'bulk-download': 'search',
};

export function interactionOf(record: AuditRecord): Interaction {
  const isGroupSearch = record.action === 'group-read' && listNameOf(record) === undefined;
  return isGroupSearch ? 'search' : INTERACTIONS[record.action];
}

export function listNameOf({ query }: AuditRecord): string | undefined {
  return query && 'list' in query && typeof query.list === 'string' ? query.list : undefined;
}
