import { CompiledQuery } from 'kysely';
import type { AuditRow, Dialect } from '../storage/schema.js';

const COLUMNS =
  'seq, at, request_id, address, client, organization, patient_hash, source, outcome, details, mac';
const WIDTH = COLUMNS.split(',').length;
const statements: Record<Dialect, string[]> = { sqlite: [], postgres: [] };

/** Every answer waits for this statement, so its text is kept rather than built each time. */
export function insertRecords(rows: readonly AuditRow[], dialect: Dialect): CompiledQuery {
  const values: unknown[] = [];
  for (const row of rows) {
    const { seq, at, request_id, address, client, organization, patient_hash, source, outcome } =
      row;
    values.push(seq, at, request_id, address, client, organization, patient_hash, source, outcome);
    values.push(row.details, row.mac);
  }
  return CompiledQuery.raw(
    (statements[dialect][rows.length] ??= statementFor(rows.length, dialect)),
    values,
  );
}

function statementFor(count: number, dialect: Dialect): string {
  const tuples = Array.from({ length: count }, (_, row) =>
    Array.from({ length: WIDTH }, (_, column) =>
      dialect === 'sqlite' ? '?' : `$${row * WIDTH + column + 1}`,
    ).join(),
  );
  return `insert into audit_log (${COLUMNS}) values (${tuples.join('),(')})`;
}
