import { createHash } from 'node:crypto';
import { sql } from 'kysely';
import { InputError } from '../failures/command.js';
import type { Db } from './schema.js';

// Small steps bound the memory, and keep far from the limits on a statement's and a pause's length.
const PAGE_ROWS = 2000;
const PAGE_BYTES = 4_000_000;

type Row = Record<string, unknown>;

interface Table {
  name: string;
  columns: { name: string; type: string }[];
}

interface Copy {
  table: Table;
  /** The number of rows in each page, by which they are read back in pieces of a like size. */
  pages: number[];
  digest: bigint;
}

const SQLITE_TABLES = sql`(
  select name from sqlite_schema where type = 'table' and name not glob 'sqlite_*')`;

export async function countRows(source: Db): Promise<number> {
  const tables = await sql<{ name: string }>`select name from ${SQLITE_TABLES}`.execute(source);
  let total = 0;
  for (const { name } of tables.rows) {
    const count = sql<{ n: number }>`select count(*) as n from ${sql.id(name)}`;
    total += (await count.execute(source)).rows[0]?.n ?? 0;
  }
  return total;
}

/** The target's tables in the order of their making, which has each after those that it needs. */
export async function matchingTables(source: Db, target: Db): Promise<Table[]> {
  const { rows: tables } = await sql<Table>`
    select relname as name, json_agg(
      json_build_object('name', attname, 'type', format_type(atttypid, null)) order by attnum
    ) as columns
    from pg_class c join pg_attribute on attrelid = c.oid join pg_namespace n on n.oid = relnamespace
    where nspname = current_schema() and relkind = 'r' and attnum > 0 and not attisdropped
    group by c.oid, relname order by c.oid`.execute(target);
  const { rows } = await sql<{ name: string }>`select t.name || '.' || c.name as name
    from ${SQLITE_TABLES} t, pragma_table_info(t.name) c`.execute(source);
  const found = rows.map(({ name }) => name);
  const wanted = tables.flatMap(({ name, columns }) => columns.map((c) => `${name}.${c.name}`));
  const odd = [...found, ...wanted].filter((c) => found.includes(c) !== wanted.includes(c));
  if (odd.length > 0) {
    throw new InputError(`The source's columns differ from this release's: ${odd.join(', ')}.`);
  }
  return tables;
}

export async function copyTable(
  source: Db,
  target: Db,
  table: Table,
  onRows: (count: number) => void,
): Promise<Copy> {
  const copy: Copy = { table, pages: [], digest: 0n };
  // The migrations put a first row in some tables.
  await sql`delete from ${sql.id(table.name)}`.execute(target);
  for await (const rows of pagesOf(source, table)) {
    const arrays = table.columns.map(
      ({ name, type }) => sql`${rows.map((row) => row[name])}::${sql.raw(type)}[]`,
    );
    await sql`insert into ${sql.id(table.name)} select * from unnest(${sql.join(arrays)})`.execute(
      target,
    );
    copy.pages.push(rows.length);
    copy.digest += digestOf(rows, table);
    onRows(rows.length);
  }
  return copy;
}

/** Reads every row back, and compares every value with what the source gave. */
export async function verifyTable(
  target: Db,
  { table, pages, digest }: Copy,
  onRows: (count: number) => void,
): Promise<void> {
  await sql`declare copied no scroll cursor for select * from ${sql.id(table.name)}`.execute(
    target,
  );
  let found = 0n;
  // The last fetch finds a row too many.
  for (const count of [...pages, 1]) {
    const { rows } = await sql<Row>`fetch ${sql.lit(count)} from copied`.execute(target);
    found += digestOf(rows, table);
    onRows(rows.length);
  }
  await sql`close copied`.execute(target);
  if (found !== digest) {
    throw new InputError(`The copy of ${table.name} differs from its source, and was not kept.`);
  }
  // Without statistics, the first searches of a long log would be planned as for an empty one.
  await sql`analyze ${sql.id(table.name)}`.execute(target);
}

async function* pagesOf(source: Db, { name, columns }: Table): AsyncGenerator<Row[]> {
  const sizes = columns.map((column) => sql`coalesce(octet_length(${sql.id(column.name)}), 0)`);
  for (let after = Number.MIN_SAFE_INTEGER; ;) {
    const rest = sql`from ${sql.id(name)} where rowid > ${after} order by rowid`;
    const ahead = await sql<{ id: number; bytes: number }>`select rowid as id,
      ${sql.join(sizes, sql` + `)} as bytes ${rest} limit ${sql.lit(PAGE_ROWS)}`.execute(source);
    let [count, bytes] = [0, 0];
    for (const row of ahead.rows) {
      if (bytes >= PAGE_BYTES) break;
      [count, bytes, after] = [count + 1, bytes + row.bytes, row.id];
    }
    if (count === 0) return;
    yield (await sql<Row>`select * ${rest} limit ${count}`.execute(source)).rows;
  }
}

/** A sum of the rows' hashes, which their order does not change. */
function digestOf(rows: readonly Row[], { columns }: Table): bigint {
  let sum = 0n;
  for (const row of rows) {
    const values = columns.map(({ name }) => {
      const value = row[name];
      if (!ArrayBuffer.isView(value)) return value;
      return [Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString('base64')];
    });
    sum += BigInt(`0x${createHash('sha256').update(JSON.stringify(values)).digest('hex')}`);
  }
  return sum;
}
