import { Injectable } from '@nestjs/common';
import type { AccessContext } from '../../access/context.js';
import { Failure, isFailure } from '../../failures/failure.js';
import { queryKey } from '../../kanta/request.js';
import { RequestLayout } from '../../settings/request-layout.js';
import { Storage } from '../../storage/storage.js';
import { AnswerCache } from './answer-cache.js';
import type { Answer, Snapshot } from '../answer.js';
import { type Fetched, Fetcher } from './fetcher.js';
import { ObservationLog, type Watch } from '../observations/observation-log.js';
import { type Observation, observationsOf, type Outcome } from '../observations/observation.js';
import { patientsQuery, type Query, solePatientOf } from '../query.js';
import type { Question } from '../operation.js';
import { splitByPatient } from './split.js';
import { replacesVersion } from '../observations/supersedes.js';

/** Asks Kanta, and tells every process what came of it before anyone is shown it. */
@Injectable()
export class LiveAnswers {
  constructor(
    private readonly layout: RequestLayout,
    private readonly storage: Storage,
    private readonly fetcher: Fetcher,
    private readonly log: ObservationLog,
    private readonly cache: AnswerCache,
  ) {}

  /** For a person who waits. An answer that was overtaken on its way is asked for once more. */
  ask(question: Question, earlier?: Answer): Promise<Answer> {
    const { context, query, key, freshness } = question;
    return this.log.watching(async (watch) => {
      const { answer, observations } = await this.observe(
        context,
        query,
        this.fetcher.fetch(context, query),
      );
      answer.kantaRequestIds.unshift(...(earlier?.kantaRequestIds ?? []));
      if (!watch.overtakes(observations)) {
        if (answer.isComplete && !freshness.noStore) this.cache.put(key, answer, observations);
        return answer;
      }
      if (!earlier) return this.ask(question, answer);
      // The other rules err on the safe side, and could fail a caller for as long as colleagues keep asking.
      if (!watch.overtakes(observations, replacesVersion)) return answer;
      const message = 'A prescription changed in Kanta each time that it was fetched. Ask again.';
      throw new Failure('unavailable', message, {
        retryAfterSeconds: 1,
        kantaRequestIds: answer.kantaRequestIds,
      });
    });
  }

  /** One call for a batch of a run. A complete answer is split by patient, and warms the cache. */
  askInBackground(
    context: AccessContext,
    patients: readonly string[],
  ): Promise<{ fetched: Fetched; answers: Map<string, Snapshot> }> {
    const query = patientsQuery(this.layout, patients);
    return this.log.watching(async (watch) => {
      const { answer: fetched } = await this.observe(
        context,
        query,
        this.fetcher.fetchInBackground(context, query),
      );
      const answers = new Map<string, Snapshot>();
      for (const [patient, answer] of fetched.isComplete ? splitByPatient(fetched, patients) : []) {
        answers.set(patient, {
          ...answer,
          observedThrough: this.warm(context, patient, answer, watch),
        });
      }
      return { fetched, answers };
    });
  }

  /** Gives the place in the log up to which nothing supersedes the answer. */
  private warm(context: AccessContext, patient: string, answer: Answer, watch: Watch): number {
    const query = patientsQuery(this.layout, [patient]);
    const observations = this.observationsOf({ kind: 'answer', context, query, answer });
    if (watch.overtakes(observations)) return watch.startedAfter;
    this.cache.put(queryKey(context, query), answer, observations);
    return this.log.position ?? watch.startedAfter;
  }

  private async observe<A extends Answer>(
    context: AccessContext,
    query: Query,
    call: Promise<A>,
  ): Promise<{ answer: A; observations: Observation[] }> {
    const answer = await call.catch(async (error: unknown) => {
      if (isFailure(error, 'kanta-refused', 'kanta-rejected')) {
        const isOfPatient = error.kind === 'kanta-refused' || solePatientOf(query, this.layout);
        const kind = isOfPatient ? 'refusal' : 'rejection';
        await this.log.publish(this.observationsOf({ kind, context, query }));
      }
      // The other replicas hear of Kanta's Retry-After before our caller does.
      if (isFailure(error, 'kanta-failed') && error.details.retryAfterSeconds)
        await this.log.catchUp();
      throw error;
    });
    const kind = answer.isComplete ? 'answer' : 'refusal';
    const observations = this.observationsOf({ kind, context, query, answer });
    await this.log.publish(observations);
    return { answer, observations };
  }

  private observationsOf(outcome: Outcome): Observation[] {
    return observationsOf(outcome, this.layout, this.storage.keys);
  }
}
