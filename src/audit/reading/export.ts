import { stringify } from 'csv-stringify/sync';
import type { ExportFormat } from '../../dto/audit.dto.js';
import { finnishClock } from '../../finland/time.js';
import { type AuditRecord, shortReference } from '../entry.js';
import { auditEvent, type CodeNames, reasonNameOf } from './audit-event.js';

type Cell = (record: AuditRecord, nameOf: CodeNames) => string | number | undefined;

/** A new column goes last, since programs may read the others by position. */
const COLUMNS: Record<string, Cell> = {
  Record: ({ seq }) => seq,
  'Time (Finland)': ({ at }) => finnishClock(at),
  'Time (UTC)': ({ at }) => new Date(at).toISOString(),
  Patient: ({ patient }) => patient,
  'User id': ({ context }) => context?.userId,
  'User name': ({ context }) => context?.userName,
  Organisation: ({ context }) => context?.organizationId,
  'Organisation name': ({ context }) => context?.organizationName,
  Unit: ({ context }) => context?.unitId,
  'Unit name': ({ context }) => context?.unitName,
  Reason: ({ context }) => context?.reason,
  Client: ({ client }) => client,
  Action: ({ action }) => action,
  Source: ({ source }) => source,
  Outcome: ({ outcome }) => outcome,
  Prescriptions: ({ references }) => references?.map(shortReference).join(' '),
  'Request id': ({ requestId }) => requestId,
  'Kanta request ids': ({ kantaRequestIds }) => kantaRequestIds?.join(' '),
  Address: ({ address }) => address,
  Query: ({ query }) => query && JSON.stringify(query),
  'Access context': ({ context }) => context && JSON.stringify(context),
  'Reason name': reasonNameOf,
};

// Finnish Excel splits on semicolons, and reads UTF-8 only after a byte-order mark.
const FINNISH_EXCEL = {
  delimiter: ';',
  record_delimiter: 'windows',
  escape_formulas: true,
} as const;

export async function* exportText(
  pages: AsyncIterable<AuditRecord[]>,
  format: ExportFormat,
  nameOf: CodeNames,
): AsyncGenerator<string> {
  if (format === 'csv') yield `\ufeff${stringify([Object.keys(COLUMNS)], FINNISH_EXCEL)}`;
  for await (const records of pages) {
    yield format === 'csv'
      ? stringify(
          records.map((record) => Object.values(COLUMNS).map((cell) => cell(record, nameOf))),
          FINNISH_EXCEL,
        )
      : records.map((record) => `${JSON.stringify(auditEvent(record, nameOf))}\n`).join('');
  }
}
