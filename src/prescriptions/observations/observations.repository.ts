import type { Selectable } from 'kysely';
import type { Keyring } from '../../storage/keyring.js';
import type { Db, Tables } from '../../storage/schema.js';
import { chunks, type Storage } from '../../storage/storage.js';
import type { Observation } from './observation.js';

type Row = Selectable<Tables['observations']>;

export interface NumberedObservation extends Observation {
  seq: number;
}

/** How long every observation is kept. It also covers a difference between replicas' clocks. */
const KEPT_MS = 5 * 60_000;
const STEP = 500;

/** The database numbers them without gaps, in the order of their commits. */
export async function appendObservations(
  db: Db,
  keys: Keyring,
  observations: readonly Observation[],
): Promise<void> {
  for (const piece of chunks(observations)) {
    const rows = piece.map(({ patient, role, ...details }) => {
      const place = { patient_hash: patient, role_hash: role };
      return {
        ...place,
        at: Date.now(),
        details: keys.seal(JSON.stringify(details), placeOf(place)),
      };
    });
    await db.insertInto('observations').values(rows).execute();
  }
}

/** The next few after `seq`, and the number of the newest of all at that same instant. */
export async function observationsAfter(
  { urgent: db, keys }: Storage,
  seq: number,
): Promise<{ head: number; retryAfter: number; observations: NumberedObservation[] }> {
  const next = db
    .selectFrom('observations')
    .selectAll()
    .where('seq', '>', seq)
    .orderBy('seq')
    .limit(STEP);
  const rows = await db
    .selectFrom('observation_head')
    .leftJoin(next.as('next'), (join) => join.onTrue())
    .select(['head', 'retry_after'])
    .selectAll('next')
    .orderBy('seq')
    .execute();
  const observations = rows.flatMap((row) => (row.seq === null ? [] : open(row as Row, keys)));
  return { head: rows[0]?.head ?? 0, retryAfter: rows[0]?.retry_after ?? 0, observations };
}

/** It lies beside the log's head, which every process reads before each call to Kanta. */
export async function shareRetryAfter(db: Db, until: number, replaced: number): Promise<void> {
  await db
    .updateTable('observation_head')
    .set({ retry_after: until })
    .where((eb) => eb('retry_after', '<', until).or('retry_after', '=', replaced))
    .execute();
}

/** Those after `seq` that can bear on these patients' answers to one role. */
export async function observationsOn(
  { db, keys }: Storage,
  patients: readonly string[],
  role: string,
  seq: number,
): Promise<NumberedObservation[]> {
  const later = db.selectFrom('observations').selectAll().where('seq', '>', seq);
  const rows = await later
    .where('patient_hash', 'in', patients)
    .unionAll(later.where('patient_hash', 'is', null).where('role_hash', '=', role))
    .execute();
  return rows.map((row) => open(row, keys));
}

/** Deletes those from well before `time`, unless a snapshot that they may supersede is still kept. */
export async function trimObservations(db: Db, time: number): Promise<void> {
  const old = db
    .selectFrom('observations')
    .select('seq')
    .where('at', '<', time - KEPT_MS);
  const snapshots = db.selectFrom('sync_snapshots').select('list_id');
  for (let after = 0; ;) {
    const through = (await old.where('seq', '>', after).orderBy('seq').limit(STEP).execute()).at(
      -1,
    )?.seq;
    if (through === undefined) return;
    await db
      .deleteFrom('observations')
      .where('seq', '>', after)
      .where('seq', '<=', through)
      .where('at', '<', time - KEPT_MS)
      .where((eb) => {
        const ofPatient = snapshots
          .where('sync_snapshots.patient_hash', '=', eb.ref('observations.patient_hash'))
          .where('observed_through', '<', eb.ref('seq'));
        const ofAnyone = snapshots.where('fetched_at', '<', eb('at', '+', KEPT_MS));
        return eb.not(
          eb.exists(ofPatient).or(eb('patient_hash', 'is', null).and(eb.exists(ofAnyone))),
        );
      })
      .execute();
    after = through;
  }
}

function open(row: Row, keys: Keyring): NumberedObservation {
  const details = JSON.parse(keys.open(row.details, placeOf(row))) as Observation;
  return { ...details, seq: row.seq, patient: row.patient_hash, role: row.role_hash };
}

function placeOf(row: Pick<Row, 'patient_hash' | 'role_hash'>): string {
  return `observation ${row.patient_hash ?? ''} ${row.role_hash}`;
}
