import { Injectable } from '@nestjs/common';
import type { Selectable } from 'kysely';
import type { Keyring } from '../../storage/keyring.js';
import type { Db, Tables } from '../../storage/schema.js';
import { chunks, Storage } from '../../storage/storage.js';
import { PRESCRIPTION_SEARCH } from '../prescription-search.js';
import type { Observation } from './observation.js';

type Row = Selectable<Tables['observations']>;

export interface NumberedObservation extends Observation {
  seq: number;
}

/** How long every observation is kept. It also covers a difference between replicas' clocks. */
const KEPT_MS = 5 * 60_000;
const STEP = 500;

@Injectable()
export class ObservationsRepository {
  constructor(private readonly storage: Storage) {}

  /** The database numbers them without gaps, in the order of their commits. */
  async append(observations: readonly Observation[], db: Db = this.storage.urgent): Promise<void> {
    const { keys } = this.storage;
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
  async after(
    seq: number,
  ): Promise<{ head: number; retryAfter: number; observations: NumberedObservation[] }> {
    const { urgent: db, keys } = this.storage;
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
  async shareRetryAfter(until: number, replaced: number): Promise<void> {
    await this.storage.urgent
      .updateTable('observation_head')
      .set({ retry_after: until })
      .where((eb) => eb('retry_after', '<', until).or('retry_after', '=', replaced))
      .execute();
  }

  /** Those after `seq` that can bear on these patients' answers to one role. */
  async bearingOn(
    patients: readonly string[],
    role: string,
    seq: number,
  ): Promise<NumberedObservation[]> {
    const { db, keys } = this.storage;
    const later = db.selectFrom('observations').selectAll().where('seq', '>', seq);
    const rows = await later
      .where('patient_hash', 'in', patients)
      .unionAll(later.where('patient_hash', 'is', null).where('role_hash', '=', role))
      .execute();
    return rows.map((row) => open(row, keys));
  }

  /** Deletes those from well before `time`, unless a snapshot that they may supersede is still kept. */
  async trim(time: number): Promise<void> {
    const { db } = this.storage;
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
}

function open(row: Row, keys: Keyring): NumberedObservation {
  const details = JSON.parse(keys.open(row.details, placeOf(row))) as Observation;
  // Those that were stored without an operation's name are of the search.
  return {
    operation: PRESCRIPTION_SEARCH,
    ...details,
    seq: row.seq,
    patient: row.patient_hash,
    role: row.role_hash,
  };
}

function placeOf(row: Pick<Row, 'patient_hash' | 'role_hash'>): string {
  return `observation ${row.patient_hash ?? ''} ${row.role_hash}`;
}
