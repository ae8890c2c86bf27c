import { Injectable } from '@nestjs/common';
import type { AccessContext } from '../access/context.js';
import type { Source } from '../audit/record.js';
import { isFailure } from '../failures/failure.js';
import type { Issue } from '../fhir/outcome.js';
import { RequestLayout } from '../settings/request-layout.js';
import { Settings } from '../settings/settings.js';
import { AnswerCache, answerKey } from './answer-cache.js';
import type { Answer } from './answer.js';
import { Fetcher } from './fetcher.js';
import { ageOf, type Freshness, staleWarning } from './freshness.js';
import { patientsOf, patientsQuery, type Query } from './query.js';
import { Snapshots } from './snapshots.js';

export interface Question {
  context: AccessContext;
  query: Query;
  freshness: Freshness;
}

export interface Found {
  answer: Answer;
  source: Source;
  /** Set when the answer is older than the cache's lifetime, or stands in for a failed call. */
  staleness?: Issue;
}

/** Kanta's "no" is an answer. Older data stands in only when there was none. */
const NO_ANSWER = [
  'kanta-unreachable',
  'kanta-failed',
  'kanta-bad-answer',
  'kanta-timeout',
  'circuit-open',
  'busy',
] as const;

/** Decides where an answer comes from: the cache, a sync snapshot or Kanta. */
@Injectable()
export class Sources {
  private readonly calls = new Map<string, Promise<Answer>>();

  constructor(
    private readonly settings: Settings,
    private readonly layout: RequestLayout,
    private readonly cache: AnswerCache,
    private readonly snapshots: Snapshots,
    private readonly fetcher: Fetcher,
  ) {}

  async find(question: Question, key: string): Promise<Found> {
    const { ttlSeconds } = this.settings.cache;
    const { maxAge, staleIfError } = question.freshness;
    const kept =
      this.cached(key, maxAge ?? ttlSeconds) ??
      (maxAge ? await this.snapshot(question, maxAge) : undefined);
    if (kept) {
      return ageOf(kept.answer) < ttlSeconds
        ? kept
        : { ...kept, staleness: staleWarning(kept.answer, false) };
    }
    try {
      return { answer: await this.askOnce(question, key), source: 'kanta' };
    } catch (error) {
      if (!staleIfError || !isFailure(error, ...NO_ANSWER)) throw error;
      const older = this.cached(key, staleIfError) ?? (await this.snapshot(question, staleIfError));
      if (!older) throw error;
      return { ...older, staleness: staleWarning(older.answer, true) };
    }
  }

  private allowedAge(asked: number): number {
    const { ttlSeconds, maxStaleSeconds } = this.settings.cache;
    return Math.min(asked, Math.max(ttlSeconds, maxStaleSeconds));
  }

  private cached(key: string, maxAge: number): Found | undefined {
    const answer = this.cache.get(key);
    return answer && ageOf(answer) < this.allowedAge(maxAge)
      ? { answer, source: 'cache' }
      : undefined;
  }

  private async snapshot(question: Question, maxAge: number): Promise<Found | undefined> {
    const patient = this.snapshotPatient(question.context, question.query);
    if (patient === undefined) return undefined;
    const notBefore = Date.now() - this.allowedAge(maxAge) * 1000;
    const answer = await this.snapshots.find(question.context, patient, notBefore);
    return answer && { answer, source: 'snapshot' };
  }

  /** A snapshot answers one question: all of one patient's prescriptions. */
  private snapshotPatient(context: AccessContext, query: Query): string | undefined {
    const patients = patientsOf(query, this.layout);
    if (patients.length !== 1) return undefined;
    const isPlain =
      answerKey(context, query) === answerKey(context, patientsQuery(this.layout, patients));
    return isPlain ? patients[0] : undefined;
  }

  /** Simultaneous equal questions share one call. */
  private askOnce(question: Question, key: string): Promise<Answer> {
    let call = this.calls.get(key);
    if (!call) {
      call = this.ask(question).finally(() => this.calls.delete(key));
      this.calls.set(key, call);
    }
    return call;
  }

  private async ask({ context, query }: Question): Promise<Answer> {
    try {
      const answer = await this.fetcher.fetch(context, query);
      this.cache.put(context, query, answer);
      return answer;
    } catch (error) {
      if (isFailure(error, 'kanta-rejected', 'kanta-refused')) {
        await this.withdraw(context, query);
      }
      throw error;
    }
  }

  /** What Kanta now refuses to tell this user, we no longer tell either. */
  async withdraw(context: AccessContext, query: Query): Promise<void> {
    this.cache.drop(answerKey(context, query));
    const patient = this.snapshotPatient(context, query);
    if (patient !== undefined) await this.snapshots.drop(context, patient);
  }
}
