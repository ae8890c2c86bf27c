import { Injectable } from '@nestjs/common';
import { Failure, isFailure } from '../../failures/failure.js';
import { requestKey } from '../../kanta/request.js';
import { Keyring } from '../../storage/keyring.js';
import type { Answer, KeptPrescription, Snapshot } from '../answer.js';
import { ObservationLog, type Watch } from '../observations/observation-log.js';
import { type Observation, observationsOf } from '../observations/observation.js';
import { replacesVersion } from '../observations/supersedes.js';
import type { OperationRequest } from '../operation.js';
import { patientsOf, patientsQuery, solePatientOf } from '../query.js';
import { AnswerCache } from './answer-cache.js';
import { type Fetched, Fetcher, type RawAnswer } from './fetcher.js';
import { splitByPatient } from './split.js';

/** Asks Kanta, and tells every process what came of it before anyone is shown it. */
@Injectable()
export class LiveAnswers {
  constructor(
    private readonly keys: Keyring,
    private readonly fetcher: Fetcher,
    private readonly log: ObservationLog,
    private readonly cache: AnswerCache,
  ) {}

  /** For a person who waits. An answer that was overtaken on its way is asked for once more. */
  ask(request: OperationRequest, mayStore: boolean, earlier?: Answer): Promise<Answer> {
    return this.log.watching(async (watch) => {
      const { answer, observations } = await this.observe(request, this.fetcher.fetch(request));
      answer.kantaRequestIds.unshift(...(earlier?.kantaRequestIds ?? []));
      if (!watch.overtakes(observations)) {
        if (answer.isComplete && mayStore)
          this.cache.put(requestKey(request), answer, observations);
        return answer;
      }
      if (!earlier) return this.ask(request, mayStore, answer);
      // On the second try only a changed version counts. The wider rules could refuse for as long as others ask.
      if (!watch.overtakes(observations, replacesVersion)) return answer;
      const message = 'A prescription changed in Kanta each time that it was fetched. Ask again.';
      throw new Failure('unavailable', message, {
        retryAfterSeconds: 1,
        kantaRequestIds: answer.kantaRequestIds,
      });
    });
  }

  /** Work on an answer may wait long for a thread. It fails if the answer is outdated meanwhile. */
  whileStanding<T>(request: OperationRequest, answer: Answer, work: () => Promise<T>): Promise<T> {
    return this.log.watchingFromHere(async (watch) => {
      const result = await work();
      await this.log.keepLease();
      if (watch.isEmpty || !watch.overtakes(this.observationsOf(request, answer))) return result;
      const message = 'The prescriptions changed while this answer was being prepared. Ask again.';
      throw new Failure('unavailable', message, {
        retryAfterSeconds: 1,
        kantaRequestIds: answer.kantaRequestIds,
      });
    });
  }

  /** Kanta's own bytes, which are never kept. */
  askRaw(request: OperationRequest): Promise<RawAnswer> {
    return this.log.watching(
      async () => (await this.observe(request, this.fetcher.fetchRaw(request))).answer,
    );
  }

  /** One call for a batch of a run. A complete answer is split by patient, and warms the cache. */
  askInBackground(
    request: OperationRequest<KeptPrescription>,
  ): Promise<{ fetched: Fetched<KeptPrescription>; answers: Map<string, Snapshot> }> {
    const { layout } = request.operation;
    const patients = patientsOf(request.query, layout);
    return this.log.watching(async (watch) => {
      const { answer: fetched } = await this.observe(
        request,
        this.fetcher.fetchInBackground(request),
      );
      const answers = new Map<string, Snapshot>();
      for (const [patient, answer] of fetched.isComplete ? splitByPatient(fetched, patients) : []) {
        const own = { ...request, query: patientsQuery(layout, [patient]) };
        answers.set(patient, { ...answer, observedThrough: this.warm(own, answer, watch) });
      }
      return { fetched, answers };
    });
  }

  /** Caches the answer. Returns the log position up to which nothing supersedes it. */
  private warm(request: OperationRequest, answer: Answer, watch: Watch): number {
    const observations = this.observationsOf(request, answer);
    if (watch.overtakes(observations)) return watch.startedAfter;
    this.cache.put(requestKey(request), answer, observations);
    return this.log.position ?? watch.startedAfter;
  }

  private async observe<A extends Answer>(
    request: OperationRequest,
    call: Promise<A>,
  ): Promise<{ answer: A; observations: Observation[] }> {
    const answer = await call.catch(async (error: unknown) => {
      if (isFailure(error, 'kanta-refused', 'kanta-rejected')) {
        const isOfPatient =
          error.kind === 'kanta-refused' || solePatientOf(request.query, request.operation.layout);
        const kind = isOfPatient ? 'refusal' : 'rejection';
        await this.log.publish(observationsOf(kind, request, undefined, this.keys));
      }
      // The other replicas hear of Kanta's Retry-After before our caller does.
      if (isFailure(error, 'kanta-failed') && error.details.retryAfterSeconds)
        await this.log.catchUp();
      throw error;
    });
    const observations = this.observationsOf(request, answer);
    await this.log.publish(observations);
    return { answer, observations };
  }

  private observationsOf(request: OperationRequest, answer: Answer): Observation[] {
    return observationsOf(answer.isComplete ? 'answer' : 'refusal', request, answer, this.keys);
  }
}
