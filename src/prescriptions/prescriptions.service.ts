import { Injectable, type OnModuleInit } from '@nestjs/common';
import type { Asked, Origin, UserCaller } from '../access/caller.js';
import type { AccessContext } from '../access/context.js';
import { AuditService } from '../audit/audit.service.js';
import type { Action, AuditEntry, Source } from '../audit/entry.js';
import { BackgroundService } from '../background/background.service.js';
import { Failure } from '../failures/failure.js';
import { KantaService } from '../kanta/kanta.service.js';
import { requestKey } from '../kanta/request.js';
import type { Db, SnapshotRow } from '../storage/schema.js';
import { Metrics } from '../telemetry/metrics.js';
import {
  type Answer,
  issuesOf,
  type KeptPrescription,
  type KeptResource,
  type Rendering,
  type Snapshot,
  type View,
  weakEtag,
} from './answer.js';
import { ageOf, freshnessOf } from './freshness.js';
import { type ListView, type OutlinedPatient, outlineOf } from './list-view.js';
import { MedicationList } from './medication-list.js';
import { ObservationLog } from './observations/observation-log.js';
import type { Observation } from './observations/observation.js';
import { ObservationsRepository } from './observations/observations.repository.js';
import type { KantaOperation, OperationRequest } from './operation.js';
import { PrescriptionSearch } from './prescription-search.js';
import { patientsOf, patientsQuery, type Query, withoutPatients } from './query.js';
import { rawBody } from './raw-body.js';
import { AnswerCache, type Presentation } from './sources/answer-cache.js';
import { LiveAnswers } from './sources/live-answers.js';
import { Snapshots } from './sources/snapshots.js';
import { Sources } from './sources/sources.js';

/** A body that may be sent: its audit records are on disk. */
export class Disclosure {
  constructor(
    readonly rendering: Pick<Rendering, 'body' | 'etag' | 'warnings'>,
    readonly source: Source,
    readonly ageSeconds: number,
    readonly outcome: 'success' | 'stale' | 'incomplete',
  ) {}
}

/** What one background call gave: an answer for each patient, or why there is none. */
export type Refreshed = Map<string, Snapshot> | 'incomplete' | 'needs-single-queries';

const EXPORT_PAGE = 100;
const NEWLINE = Buffer.from('\n');

/** The only way to prescription data. All that passes has an access context and an audit record. */
@Injectable()
export class PrescriptionsService implements OnModuleInit {
  constructor(
    readonly search: PrescriptionSearch,
    readonly medicationList: MedicationList,
    private readonly sources: Sources,
    private readonly live: LiveAnswers,
    private readonly log: ObservationLog,
    private readonly observations: ObservationsRepository,
    private readonly cache: AnswerCache,
    private readonly snapshots: Snapshots,
    private readonly kanta: KantaService,
    private readonly audit: AuditService,
    private readonly background: BackgroundService,
    private readonly metrics: Metrics,
  ) {}

  onModuleInit(): void {
    this.background.add({
      name: 'Following the observation log',
      pauseMs: 250,
      run: () => this.catchUp(),
    });
  }

  /** Finds the answer to any of Kanta's operations, renders it, and records what the rendering shows. */
  async disclose<Kept extends KeptResource>(
    caller: UserCaller,
    { operation, query }: { operation: KantaOperation<Kept>; query: Query },
    view: View<Kept>,
  ): Promise<Disclosure> {
    caller.asked = askedIn(query, operation);
    const { context, origin } = caller;
    const key = requestKey({ operation, context, query });
    const freshness = freshnessOf(caller.preferences.cacheControl);
    const lookup = { operation, context, query, key, freshness };
    const found = await this.sources.find(lookup);
    const { source, staleness } = found;
    // The key holds the operation's name, so the resources are of its own mapping.
    const answer = found.answer as Answer<Kept>;
    const present = async (): Promise<Presentation> => {
      const rendering = await this.live.whileStanding(lookup, answer, async () =>
        view.render(staleness ? { ...answer, issues: [staleness, ...answer.issues] } : answer),
      );
      return {
        ...rendering,
        auditEntries: entriesOf(view.action, lookup, rendering.shown, answer.kantaRequestIds),
      };
    };
    // A stale answer's body tells its age, so it is never reused.
    const shown =
      view.key === undefined || staleness
        ? await present()
        : await this.cache.presentation(key, answer, view.key, present);

    const outcome = staleness ? 'stale' : answer.isComplete ? 'success' : 'incomplete';
    await this.audit.record(shown.auditEntries, origin, source, outcome);
    this.metrics.countAnswer(source);
    return new Disclosure(shown, source, Math.floor(ageOf(answer)), outcome);
  }

  /** Asks Kanta, and gives its answer unmapped, for checking the mapping against. */
  async discloseRaw(
    caller: UserCaller,
    { operation, query }: Omit<OperationRequest, 'context'>,
  ): Promise<Disclosure> {
    const { patients } = (caller.asked = askedIn(query, operation));
    const request = { operation, context: caller.context, query };
    const answer = await this.live.askRaw(request);
    const body = rawBody(answer, patients);
    const { resources, kantaRequestIds } = answer;
    const outcome = answer.isComplete ? 'success' : 'incomplete';
    const entries = entriesOf('raw-answer', request, resources, kantaRequestIds);
    await this.audit.record(entries, caller.origin, 'kanta', outcome);
    const rendering = { body, etag: weakEtag(body), warnings: issuesOf(answer, resources) };
    return new Disclosure(rendering, 'kanta', 0, outcome);
  }

  /** One background call for a batch of patients, which warms the cache for each of them. */
  async refresh(
    context: AccessContext,
    patients: readonly string[],
    origin: Origin,
  ): Promise<Refreshed> {
    const request = this.searchFor(context, patients);
    const { fetched, answers } = await this.live
      .askInBackground(request)
      .catch(async (error: unknown) => {
        if (!(error instanceof Failure)) throw error;
        const entries = entriesOf('sync-fetch', request, [], error.details.kantaRequestIds);
        await this.audit.record(entries, origin, 'none', error.kind);
        throw error;
      });
    const { isComplete, resources, kantaRequestIds, needsSingleQueries } = fetched;
    const entries = entriesOf('sync-fetch', request, isComplete ? resources : [], kantaRequestIds);
    await this.audit.record(entries, origin, 'kanta', isComplete ? 'success' : 'incomplete');
    if (isComplete) return answers;
    return needsSingleQueries ? 'needs-single-queries' : 'incomplete';
  }

  /** A list's snapshots as NDJSON, a page at a time. Each page is recorded before it is handed over. */
  async *export(
    listId: string,
    { context, origin }: UserCaller,
    view: ListView,
  ): AsyncGenerator<Buffer> {
    for (let after = ''; ;) {
      const page = await this.snapshots.ofList(listId, context, after, EXPORT_PAGE);
      const last = page.at(-1);
      if (!last) return;
      const shown = await view.render(page);
      const entries = shown.flatMap(({ patient, ids, kantaRequestIds }) =>
        entriesOf(view.action, this.searchFor(context, [patient]), [], kantaRequestIds).map(
          (entry) => ({
            ...entry,
            references: ids.map((id) => `MedicationRequest/${id}`),
            query: view.query ?? entry.query,
          }),
        ),
      );
      if (entries.length > 0) await this.audit.record(entries, origin, 'snapshot', 'success');
      const lines = shown.flatMap((each) => each.lines.flatMap((line) => [line, NEWLINE]));
      if (lines.length > 0) yield Buffer.concat(lines);
      after = last.hash;
    }
  }

  /** The page of a list after that hash, without identity codes or prescriptions' content. */
  async outline(listId: string, context: AccessContext, after: string): Promise<OutlinedPatient[]> {
    return (await this.snapshots.ofList(listId, context, after, EXPORT_PAGE)).map(outlineOf);
  }

  /** The row for a run to store, which only this module opens. Undefined when snapshots are off. */
  seal(
    listId: string,
    context: AccessContext,
    patient: string,
    answer: Snapshot,
  ): SnapshotRow | undefined {
    return this.snapshots.areKept
      ? this.snapshots.seal(listId, context, patient, answer)
      : undefined;
  }

  /** When the oldest snapshot that may be served was fetched. Undefined when snapshots are off. */
  get oldestSnapshot(): number | undefined {
    return this.snapshots.areKept ? this.snapshots.oldestKept : undefined;
  }

  removeExpired(oldestUnstored: number): Promise<void> {
    return this.snapshots.removeExpired(oldestUnstored);
  }

  /** Drops a client's answers on these patients from every cache, once `transaction` has committed. */
  forget(client: string, patientHashes: readonly string[], transaction?: Db): Promise<void> {
    const purges = patientHashes.map((patient): Observation => ({
      kind: 'purge',
      patient,
      client,
      role: '',
      versions: [],
    }));
    return this.observations.append(purges, transaction);
  }

  /** Brings this process's cache up to date at once, and not only within a second. */
  catchUp(): Promise<void> {
    return this.log.catchUp();
  }

  get isBusyWithPeople(): boolean {
    return this.kanta.isBusyWithPeople;
  }

  hasKantaAnsweredSince(time: number): boolean {
    return this.kanta.hasAnsweredSince(time);
  }

  private searchFor(
    context: AccessContext,
    patients: readonly string[],
  ): OperationRequest<KeptPrescription> {
    return { operation: this.search, context, query: patientsQuery(this.search.layout, patients) };
  }
}

function askedIn(query: Query, { layout }: KantaOperation): Asked {
  return { patients: patientsOf(query, layout), query: withoutPatients(query, layout) };
}

/** One entry for each patient, naming no other: a patient may ask to see their own records. */
function entriesOf(
  action: Action,
  { operation, context, query }: OperationRequest,
  shown: readonly KeptResource[],
  kantaRequestIds?: string[],
): AuditEntry[] {
  const { layout } = operation;
  const patients = new Set([...patientsOf(query, layout), ...shown.map(({ patient }) => patient)]);
  const asked = withoutPatients(query, layout);
  return (patients.size > 0 ? [...patients] : [null]).map((patient) => ({
    action,
    client: context.client,
    context: context.values,
    patient: patient ?? undefined,
    references: shown
      .filter((each) => each.patient === patient)
      .map((each) => operation.referenceTo(each)),
    query: asked,
    kantaRequestIds,
  }));
}
