import { Injectable } from '@nestjs/common';
import type { AccessContext } from '../access/context.js';
import { AuditLog } from '../audit/audit-log.js';
import type { Action, Origin, Source, AuditEntry } from '../audit/record.js';
import { Failure } from '../failures/failure.js';
import type { Issue } from '../fhir/outcome.js';
import { KantaService } from '../kanta/kanta.service.js';
import { Resilience } from '../kanta/resilience/resilience.js';
import { RequestLayout } from '../settings/request-layout.js';
import type { Db } from '../storage/schema.js';
import { Storage } from '../storage/storage.js';
import { Metrics } from '../telemetry/metrics.js';
import { AnswerCache, type Presentation } from './sources/answer-cache.js';
import type { KeptPrescription, Snapshot, View } from './answer.js';
import { ageOf } from './freshness.js';
import { LiveAnswers } from './sources/live-answers.js';
import { ObservationLog } from './observations/observation-log.js';
import { appendObservations } from './observations/observations.repository.js';
import type { Observation } from './observations/observation.js';
import { patientsOf, patientsQuery, type Query, withoutPatients } from './query.js';
import type { Question } from './operation.js';
import { type ListedPatient, Snapshots } from './sources/snapshots.js';
import { Sources } from './sources/sources.js';

/** A body that may be sent: its audit records are on disk. */
export interface Disclosure {
  body: Buffer;
  etag: string;
  source: Source;
  ageSeconds: number;
  isStale: boolean;
  warnings: readonly Issue[];
}

/** What one background call gave: an answer for each patient, or why there is none. */
export type Refreshed = Map<string, Snapshot> | 'incomplete' | 'needs-single-queries';

const EXPORT_PAGE = 100;

/** The only door to prescription data. All that passes has an access context and an audit record. */
@Injectable()
export class Prescriptions {
  constructor(
    private readonly layout: RequestLayout,
    private readonly sources: Sources,
    private readonly live: LiveAnswers,
    private readonly observations: ObservationLog,
    private readonly storage: Storage,
    private readonly cache: AnswerCache,
    private readonly snapshots: Snapshots,
    private readonly resilience: Resilience,
    private readonly kanta: KantaService,
    private readonly audit: AuditLog,
    private readonly metrics: Metrics,
  ) {}

  get isBusyWithPeople(): boolean {
    return this.resilience.isBusyWithPeople;
  }

  /** Whether this process's latest call to Kanta began after that time, and was answered. */
  hasKantaAnsweredSince(time: number): boolean {
    const { lastCall } = this.kanta;
    return lastCall !== undefined && !lastCall.failure && lastCall.startedAt > time;
  }

  async disclose(question: Question, view: View, origin: Origin): Promise<Disclosure> {
    const { context, query, key } = question;
    const { answer, source, staleness } = await this.sources.find(question);
    const present = (): Presentation => {
      const rendering = view.render(
        staleness ? { ...answer, issues: [staleness, ...answer.issues] } : answer,
      );
      return {
        ...rendering,
        uses: this.entriesOf(view.action, context, query, rendering.shown, answer.kantaRequestIds),
      };
    };
    // A stale answer's body tells its age, so it is never reused.
    const {
      body,
      etag,
      uses,
      warnings = [],
    } = view.key === undefined || staleness
      ? present()
      : this.cache.presentation(key, answer, view.key, present);

    const outcome = staleness ? 'stale' : answer.isComplete ? 'success' : 'incomplete';
    await this.audit.record(uses, origin, source, outcome);
    this.metrics.countAnswer(source);
    return {
      body,
      etag,
      source,
      ageSeconds: Math.floor(ageOf(answer)),
      isStale: outcome === 'stale',
      warnings,
    };
  }

  /** One background call for a batch of patients, which warms the cache for each of them. */
  async refresh(
    context: AccessContext,
    patients: readonly string[],
    origin: Origin,
  ): Promise<Refreshed> {
    const query = patientsQuery(this.layout, patients);
    const { fetched, answers } = await this.live
      .askInBackground(context, patients)
      .catch(async (error: unknown) => {
        if (!(error instanceof Failure)) throw error;
        const uses = this.entriesOf(
          'sync-fetch',
          context,
          query,
          [],
          error.details.kantaRequestIds,
        );
        await this.audit.record(uses, origin, 'none', error.kind);
        throw error;
      });
    const { isComplete, prescriptions, kantaRequestIds, needsSingleQueries } = fetched;
    const uses = this.entriesOf(
      'sync-fetch',
      context,
      query,
      isComplete ? prescriptions : [],
      kantaRequestIds,
    );
    await this.audit.record(uses, origin, 'kanta', isComplete ? 'success' : 'incomplete');
    if (isComplete) return answers;
    return needsSingleQueries ? 'needs-single-queries' : 'incomplete';
  }

  /** A list's snapshots, a page at a time. Each page is recorded before it is handed over. */
  async *export(
    listId: string,
    context: AccessContext,
    origin: Origin,
  ): AsyncGenerator<ListedPatient[]> {
    for (let after = ''; ;) {
      const page = await this.snapshots.ofList(listId, context, after, EXPORT_PAGE);
      const last = page.at(-1);
      if (!last) return;
      const uses = page.flatMap(({ patient, answer }) =>
        answer
          ? this.entriesOf(
              'sync-export',
              context,
              patientsQuery(this.layout, [patient]),
              answer.prescriptions,
              answer.kantaRequestIds,
            )
          : [],
      );
      await this.audit.record(uses, origin, 'snapshot', 'success');
      yield page;
      after = last.hash;
    }
  }

  /** Drops a client's answers on these patients from every cache, once `db` has committed. */
  forget(db: Db, client: string, patientHashes: readonly string[]): Promise<void> {
    const purges = patientHashes.map((patient): Observation => ({
      kind: 'purge',
      patient,
      client,
      role: '',
      versions: [],
    }));
    return appendObservations(db, this.storage.keys, purges);
  }

  /** Brings this process's cache up to date at once, and not only within a second. */
  catchUp(): Promise<void> {
    return this.observations.catchUp();
  }

  /** One use for each patient, naming no other: a patient may ask to see their own records. */
  private entriesOf(
    action: Action,
    { client, values }: AccessContext,
    query: Query,
    shown: readonly KeptPrescription[],
    kantaRequestIds?: string[],
  ): AuditEntry[] {
    const patients = new Set([
      ...patientsOf(query, this.layout),
      ...shown.map(({ patient }) => patient),
    ]);
    const otherParameters = withoutPatients(query, this.layout);
    return (patients.size > 0 ? [...patients] : [null]).map((patient) => ({
      action,
      client,
      context: values,
      patient: patient ?? undefined,
      prescriptions: shown.filter((each) => each.patient === patient).map(({ id }) => id),
      query: otherParameters,
      kantaRequestIds,
    }));
  }
}
