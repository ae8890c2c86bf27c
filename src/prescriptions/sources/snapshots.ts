import { Inject, Injectable } from '@nestjs/common';
import { type AccessContext, contextKey, roleKey } from '../../access/context.js';
import { digester } from '../../mapping/resources/digest.js';
import type { PrescriptionFacts } from '../../mapping/resources/facts.js';
import type { Mapper } from '../../mapping/mapper.js';
import { RequestLayout } from '../../settings/request-layout.js';
import { Settings } from '../../settings/settings.js';
import type { Tables } from '../../storage/schema.js';
import { Storage } from '../../storage/storage.js';
import {
  type Answer,
  type KeptPrescription,
  MAPPER,
  resourceOf,
  type Snapshot,
} from '../answer.js';
import { observationsOn } from '../observations/observations.repository.js';
import { observationsOf } from '../observations/observation.js';
import { patientsQuery } from '../query.js';
import { supersedes } from '../observations/supersedes.js';

export type SnapshotRow = Tables['sync_snapshots'];

/** A snapshot's first line. Each prescription follows on a line of its own, byte for byte. */
interface Header extends Pick<Answer, 'issues' | 'kantaRequestIds'> {
  /** Format 1 has no number. */
  format?: 2;
  prescriptions: Described[];
}

/** Format 1 has no digest. It has search facts instead, which a corrected mapping would outdate. */
type Described = Omit<KeptPrescription, 'json' | 'facts' | 'digest'> & { digest?: string };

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
    private readonly layout: RequestLayout,
    private readonly storage: Storage,
    @Inject(MAPPER) private readonly mapper: Mapper,
  ) {}

  get areKept(): boolean {
    return this.settings.sync.snapshotHours > 0;
  }

  /** A snapshot older than this is past retention, even if it has not been deleted yet. */
  get oldestKept(): number {
    return Date.now() - this.settings.sync.snapshotHours * 3_600_000;
  }

  seal(listId: string, context: AccessContext, patient: string, answer: Snapshot): SnapshotRow {
    const { issues, kantaRequestIds, prescriptions, fetchedAt } = answer;
    const described = prescriptions.map((each) => ({ ...each, json: undefined, facts: undefined }));
    const header: Header = { format: 2, issues, kantaRequestIds, prescriptions: described };
    const text = [JSON.stringify(header), ...prescriptions.map(({ json }) => json)].join('\n');
    const place = { list_id: listId, ...this.hashes(context, patient), fetched_at: fetchedAt };
    return {
      ...place,
      observed_through: answer.observedThrough,
      answer: this.storage.keys.seal(text, placeOf(place)),
    };
  }

  /** The newest snapshot of this patient that was fetched in this very access context, if it stands. */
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
    return row && (await this.openStanding(context, [{ patient, row }])).get(patient);
  }

  /** A page of a list's patients, each with their snapshot if one is kept. */
  async ofList(
    listId: string,
    context: AccessContext,
    afterHash: string,
    limit: number,
  ): Promise<ListedPatient[]> {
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
    const listed = patients.map(({ patient_hash: hash, code, failure }) => ({
      hash,
      patient: keys.open(code, patientPlace(listId, hash)),
      hasFailed: failure !== null,
    }));
    const answers = await this.openStanding(
      context,
      listed.flatMap(({ hash, patient }) =>
        rows.filter((row) => row.patient_hash === hash).map((row) => ({ patient, row })),
      ),
    );
    return listed.map((each) => ({ ...each, answer: answers.get(each.patient) }));
  }

  /** The only way to open snapshots. It leaves out those that a later observation supersedes. */
  private async openStanding(
    context: AccessContext,
    snapshots: readonly { patient: string; row: SnapshotRow }[],
  ): Promise<Map<string, Answer>> {
    const { layout, storage } = this;
    const answers = new Map<string, Answer>();
    if (snapshots.length === 0) return answers;
    const later = await observationsOn(
      storage,
      snapshots.map(({ row }) => row.patient_hash),
      storage.keys.hash(roleKey(context)),
      Math.min(...snapshots.map(({ row }) => row.observed_through)),
    );
    // A purge deletes its own list's snapshots, and a rejection may not be about this patient.
    const binding = later.filter(({ kind }) => kind === 'answer' || kind === 'refusal');
    for (const { patient, row } of snapshots) {
      const answer = this.open(row);
      const newer = binding.filter(
        (each) =>
          each.seq > row.observed_through && [row.patient_hash, null].includes(each.patient),
      );
      const query = patientsQuery(layout, [patient]);
      // Most snapshots have none, and an export then parses nothing.
      const own =
        newer.length > 0
          ? observationsOf({ kind: 'answer', context, query, answer }, layout, storage.keys)
          : [];
      if (!own.some((older) => newer.some((each) => supersedes(each, older))))
        answers.set(patient, answer);
    }
    return answers;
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
    const { issues, kantaRequestIds, prescriptions } = JSON.parse(first) as Header;
    return {
      prescriptions: prescriptions.map((each, index) =>
        this.restore(each, Buffer.from(lines[index] ?? '')),
      ),
      issues,
      kantaRequestIds,
      isComplete: true,
      fetchedAt: row.fetched_at,
    };
  }

  private restore(described: Described, json: Buffer): KeptPrescription {
    const { mapper } = this;
    let facts: PrescriptionFacts | undefined;
    return {
      ...described,
      json,
      // Mapping seldom changes what a digest sees. Where it has, the snapshot is superseded too early.
      digest: described.digest ?? digester()(resourceOf({ json })),
      get facts() {
        return (facts ??= mapper.factsOf({ resource: resourceOf({ json }) }));
      },
    };
  }
}

/** Where a listed patient's identity code is sealed for. */
export function patientPlace(listId: string, patientHash: string): string {
  return `patient ${listId} ${patientHash}`;
}

/** A snapshot opens only for its own patient, context and time. */
function placeOf(row: Omit<SnapshotRow, 'answer' | 'observed_through'>): string {
  return `snapshot ${row.list_id} ${row.patient_hash} ${row.context_hash} ${row.fetched_at}`;
}
