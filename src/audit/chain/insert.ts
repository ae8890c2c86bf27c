import { CompiledQuery } from 'kysely';
import type { ChainRow, Dialect } from '../../storage/schema.js';

const COLUMNS = [
  'seq',
  'at',
  'patient_hash',
  'user_hash',
  'request_id',
  'address',
  'client',
  'organization',
  'source',
  'outcome',
  'details',
  'mac',
] as const;
const statements: Record<Dialect, string[]> = { sqlite: [], postgres: [] };

/** Every answer waits for this statement, so its text is kept rather than built each time. */
export function insertEntries(rows: readonly ChainRow[], dialect: Dialect): CompiledQuery {
  const values: unknown[] = [];
  for (const row of rows) for (const column of COLUMNS) values.push(row[column]);
  return CompiledQuery.raw(
    (statements[dialect][rows.length] ??= statementFor(rows.length, dialect)),
    values,
  );
}

function statementFor(count: number, dialect: Dialect): string {
  const tuples = Array.from({ length: count }, (_, row) =>
    COLUMNS.map((_name, column) =>
      dialect === 'sqlite' ? '?' : `$${row * COLUMNS.length + column + 1}`,
    ).join(),
  );
  return `insert into audit_entries (${COLUMNS.join()}) values (${tuples.join('),(')})`;
}
