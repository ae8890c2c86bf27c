import { Inject, Injectable } from '@nestjs/common';
import { type AccessContext, contextKey, roleKey } from '../../access/context.js';
import { type Mapper, MAPPER } from '../../mapping/mapper.js';
import { digester } from '../../mapping/resources/digest.js';
import type { PrescriptionFacts } from '../../mapping/resources/facts.js';
import { Settings } from '../../settings/settings.js';
import { Keyring } from '../../storage/keyring.js';
import type { SnapshotRow } from '../../storage/schema.js';
import { type Answer, type KeptPrescription, resourceOf, type Snapshot } from '../answer.js';
import type { ListedPatient } from '../list-view.js';
import { observationsOf } from '../observations/observation.js';
import { ObservationsRepository } from '../observations/observations.repository.js';
import { supersedes } from '../observations/supersedes.js';
import type { OperationRequest } from '../operation.js';
import { PrescriptionSearch } from '../prescription-search.js';
import { patientsQuery, solePatientOf } from '../query.js';
import { SnapshotsRepository } from './snapshots.repository.js';

/** A snapshot's first line. Each prescription follows on a line of its own, byte for byte. */
interface Header extends Pick<Answer, 'issues' | 'kantaRequestIds'> {
  /** Format 1 has no number. */
  format?: 2;
  prescriptions: Described[];
}

/** Format 1 has no digest. It has search facts instead, which a corrected mapping would outdate. */
type Described = Omit<KeptPrescription, 'json' | 'facts' | 'digest'> & { digest?: string };

/** The complete answers that sync runs have stored, encrypted, for a bounded time. */
@Injectable()
export class Snapshots {
  constructor(
    private readonly settings: Settings,
    private readonly search: PrescriptionSearch,
    private readonly repository: SnapshotsRepository,
    private readonly observations: ObservationsRepository,
    private readonly keys: Keyring,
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
    const { issues, kantaRequestIds, resources, fetchedAt } = answer;
    const described = resources.map((each) => ({ ...each, json: undefined, facts: undefined }));
    const header: Header = { format: 2, issues, kantaRequestIds, prescriptions: described };
    const text = [JSON.stringify(header), ...resources.map(({ json }) => json)].join('\n');
    const place = { list_id: listId, ...this.hashes(context, patient), fetched_at: fetchedAt };
    return {
      ...place,
      observed_through: answer.observedThrough,
      answer: this.keys.seal(text, placeOf(place)),
    };
  }

  /** The newest snapshot that answers this very request, if it stands. */
  async find(
    { operation, context, query }: OperationRequest,
    notBefore: number,
  ): Promise<Answer | undefined> {
    const patient = operation.name === this.search.name && solePatientOf(query, operation.layout);
    if (!patient || !this.areKept) return undefined;
    const row = await this.repository.newest(
      this.hashes(context, patient),
      Math.max(notBefore, this.oldestKept),
    );
    return row && (await this.openStanding(context, [{ patient, row }])).get(patient);
  }

  /** A page of a list's patients, each with their snapshot if one is kept. */
  async ofList(
    listId: string,
    context: AccessContext,
    afterHash: string,
    limit: number,
  ): Promise<ListedPatient[]> {
    const listed = await this.repository.ofList(listId, afterHash, limit, this.oldestKept);
    const answers = await this.openStanding(
      context,
      listed.flatMap(({ patient, row }) => (row ? [{ patient, row }] : [])),
    );
    return listed.map((member) => ({
      ...member,
      row: undefined,
      answer: answers.get(member.patient),
    }));
  }

  /** Also trims the observations, keeping those that a snapshot fetched since `oldestUnstored` may need. */
  async removeExpired(oldestUnstored: number): Promise<void> {
    await this.repository.removeBefore(this.oldestKept);
    await this.observations.trim(Math.max(oldestUnstored, this.oldestKept));
  }

  /** The only way to open snapshots. It leaves out those that a later observation supersedes. */
  private async openStanding(
    context: AccessContext,
    snapshots: readonly { patient: string; row: SnapshotRow }[],
  ): Promise<Map<string, Answer<KeptPrescription>>> {
    const { search: operation, keys } = this;
    const answers = new Map<string, Answer<KeptPrescription>>();
    if (snapshots.length === 0) return answers;
    const later = await this.observations.bearingOn(
      snapshots.map(({ row }) => row.patient_hash),
      keys.hash(roleKey(context)),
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
      const query = patientsQuery(operation.layout, [patient]);
      // Most snapshots have none, and an export then parses nothing.
      const own =
        newer.length > 0
          ? observationsOf('answer', { operation, context, query }, answer, keys)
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
    const { keys } = this;
    return { patient_hash: keys.hash(patient), context_hash: keys.hash(contextKey(context)) };
  }

  private open(row: SnapshotRow): Answer<KeptPrescription> {
    const [first = '', ...lines] = this.keys.open(row.answer, placeOf(row)).split('\n');
    const { issues, kantaRequestIds, prescriptions } = JSON.parse(first) as Header;
    return {
      resources: prescriptions.map((each, index) =>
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

/** A snapshot opens only for its own patient, context and time. */
function placeOf(row: Omit<SnapshotRow, 'answer' | 'observed_through'>): string {
  return `snapshot ${row.list_id} ${row.patient_hash} ${row.context_hash} ${row.fetched_at}`;
}
