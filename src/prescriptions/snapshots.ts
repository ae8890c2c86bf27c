import { Injectable } from '@nestjs/common';
import { type AccessContext, contextKey } from '../access/context.js';
import { Settings } from '../settings/settings.js';
import type { Tables } from '../storage/schema.js';
import { Storage } from '../storage/storage.js';
import type { Answer, KeptPrescription } from './answer.js';

export type SnapshotRow = Tables['sync_snapshots'];

/** A snapshot's first line. Each prescription follows on a line of its own, byte for byte. */
interface Header extends Pick<Answer, 'issues' | 'kantaRequestIds'> {
  prescriptions: Omit<KeptPrescription, 'json'>[];
}

/** One patient of a list, as an export finds them. */
export interface ListedPatient {
  hash: string;
  answer?: Answer;
  patient: string;
  hasFailed: boolean;
}

/** The complete answers that sync runs have stored, encrypted, for a bounded time. */
@Injectable()
export class Snapshots {
  constructor(
    private readonly settings: Settings,
    private readonly storage: Storage,
  ) {}

  get areKept(): boolean {
    return this.settings.sync.snapshotHours > 0;
  }

  /** A snapshot older than this is past retention, even if it has not been deleted yet. */
  get oldestKept(): number {
    return Date.now() - this.settings.sync.snapshotHours * 3_600_000;
  }

  seal(listId: string, context: AccessContext, patient: string, answer: Answer): SnapshotRow {
    const { issues, kantaRequestIds, prescriptions, fetchedAt } = answer;
    const described = prescriptions.map((each) => ({ ...each, json: undefined }));
    const header: Header = { issues, kantaRequestIds, prescriptions: described };
    const text = [JSON.stringify(header), ...prescriptions.map(({ json }) => json)].join('\n');
    const place = { list_id: listId, ...this.hashes(context, patient), fetched_at: fetchedAt };
    return { ...place, answer: this.storage.keys.seal(text, placeOf(place)) };
  }

  /** The newest snapshot of this patient that was fetched in this very access context. */
  async find(
    context: AccessContext,
    patient: string,
    notBefore: number,
  ): Promise<Answer | undefined> {
    if (!this.areKept) return undefined;
    const row = await this.storage.db
      .selectFrom('sync_snapshots')
      .selectAll()
      .where((eb) => eb.and(this.hashes(context, patient)))
      .where('fetched_at', '>=', Math.max(notBefore, this.oldestKept))
      .orderBy('fetched_at', 'desc')
      .limit(1)
      .executeTakeFirst();
    return row && this.open(row);
  }

  async drop(context: AccessContext, patients: readonly string[]): Promise<void> {
    if (patients.length === 0) return;
    await this.storage.db
      .deleteFrom('sync_snapshots')
      .where((eb) => eb.or(patients.map((patient) => eb.and(this.hashes(context, patient)))))
      .execute();
  }

  /** A page of a list's patients, each with their snapshot if one is kept. */
  async ofList(listId: string, afterHash: string, limit: number): Promise<ListedPatient[]> {
    const { db, keys } = this.storage;
    const patients = await db
      .selectFrom('sync_patients')
      .select(['patient_hash', 'code', 'failure'])
      .where('list_id', '=', listId)
      .where('patient_hash', '>', afterHash)
      .orderBy('patient_hash')
      .limit(limit)
      .execute();
    if (patients.length === 0) return [];
    const rows = await db
      .selectFrom('sync_snapshots')
      .selectAll()
      .where('list_id', '=', listId)
      .where(
        'patient_hash',
        'in',
        patients.map(({ patient_hash }) => patient_hash),
      )
      .where('fetched_at', '>=', this.oldestKept)
      .execute();
    return patients.map(({ patient_hash: hash, code, failure }) => {
      const row = rows.find(({ patient_hash }) => patient_hash === hash);
      const patient = keys.open(code, patientPlace(listId, hash));
      return { hash, patient, answer: row && this.open(row), hasFailed: failure !== null };
    });
  }

  private hashes(
    context: AccessContext,
    patient: string,
  ): Pick<SnapshotRow, 'patient_hash' | 'context_hash'> {
    const { keys } = this.storage;
    return { patient_hash: keys.hash(patient), context_hash: keys.hash(contextKey(context)) };
  }

  private open(row: SnapshotRow): Answer {
    const [first = '', ...lines] = this.storage.keys.open(row.answer, placeOf(row)).split('\n');
    const header = JSON.parse(first) as Header;
    const prescriptions = header.prescriptions.map((each, index) => {
      return { ...each, json: Buffer.from(lines[index] ?? '') };
    });
    return { ...header, prescriptions, isComplete: true, fetchedAt: row.fetched_at };
  }
}

/** Where a listed patient's identity code is sealed for. */
export function patientPlace(listId: string, patientHash: string): string {
  return `patient ${listId} ${patientHash}`;
}

/** A snapshot opens only for its own patient, context and time. */
function placeOf(row: Omit<SnapshotRow, 'answer'>): string {
  return `snapshot ${row.list_id} ${row.patient_hash} ${row.context_hash} ${row.fetched_at}`;
}
