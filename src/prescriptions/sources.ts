import { Injectable } from '@nestjs/common';
import type { AccessContext } from '../access/context.js';
import type { Source } from '../audit/record.js';
import { isFailure } from '../failures/failure.js';
import type { Issue } from '../fhir/outcome.js';
import { RequestLayout } from '../settings/request-layout.js';
import { Settings } from '../settings/settings.js';
import { AnswerCache } from './answer-cache.js';
import type { Answer } from './answer.js';
import { Fetcher } from './fetcher.js';
import { ageOf, staleWarning } from './freshness.js';
import { isUnnarrowed, patientsOf, type Query } from './query.js';
import type { Question } from './question.js';
import { Snapshots } from './snapshots.js';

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

const SIMULTANEOUS_SECONDS = 0.1;

/** Decides where an answer comes from: the cache, a sync snapshot or Kanta. */
@Injectable()
export class Sources {
  private readonly calls = new Map<string, { answer: Promise<Answer>; fetchedAt: number }>();

  constructor(
    private readonly settings: Settings,
    private readonly layout: RequestLayout,
    private readonly cache: AnswerCache,
    private readonly snapshots: Snapshots,
    private readonly fetcher: Fetcher,
  ) {}

  async find(question: Question): Promise<Found> {
    const { ttlSeconds } = this.settings.cache;
    const { maxAge, staleIfError } = question.freshness;
    const fresh = this.cached(question.key, Math.min(maxAge ?? ttlSeconds, ttlSeconds));
    if (fresh) return fresh;
    const kept = maxAge ? await this.newestKept(question, maxAge) : undefined;
    if (kept) {
      return ageOf(kept.answer) < ttlSeconds
        ? kept
        : { ...kept, staleness: staleWarning(kept.answer, false) };
    }
    try {
      return { answer: await this.askOnce(question), source: 'kanta' };
    } catch (error) {
      if (!staleIfError || !isFailure(error, ...NO_ANSWER)) throw error;
      const older = await this.newestKept(question, staleIfError);
      if (!older) throw error;
      return { ...older, staleness: staleWarning(older.answer, true) };
    }
  }

  /** What Kanta now refuses to tell this user, or tells only in part, we no longer tell either. */
  async withdraw(context: AccessContext, query: Query): Promise<void> {
    this.cache.withdraw(context, query);
    await this.snapshots.drop(context, patientsOf(query, this.layout));
  }

  async heedRefusal(error: unknown, context: AccessContext, query: Query): Promise<void> {
    if (!isFailure(error, 'kanta-refused', 'kanta-rejected')) return;
    // A rejection may be of a filter, or of one patient among many, and the snapshots then stand.
    const isOfPatient = error.kind === 'kanta-refused' || this.solePatient(query) !== undefined;
    if (isOfPatient) await this.withdraw(context, query);
    else this.cache.withdraw(context, query);
  }

  /** The patient, when the query asks what a snapshot answers: all of one patient's prescriptions. */
  private solePatient(query: Query): string | undefined {
    const [patient, another] = patientsOf(query, this.layout);
    return another === undefined && isUnnarrowed(query, this.layout) ? patient : undefined;
  }

  private cached(key: string, maxAge: number): Found | undefined {
    const answer = this.cache.get(key);
    return answer && ageOf(answer) < maxAge ? { answer, source: 'cache' } : undefined;
  }

  private async newestKept(
    { context, query, key }: Question,
    askedAge: number,
  ): Promise<Found | undefined> {
    const { ttlSeconds, maxStaleSeconds } = this.settings.cache;
    const maxAge = Math.min(askedAge, Math.max(ttlSeconds, maxStaleSeconds));
    const cached = this.cached(key, maxAge);
    const patient = this.solePatient(query);
    if (patient === undefined) return cached;
    const notBefore = cached ? cached.answer.fetchedAt + 1 : Date.now() - maxAge * 1000;
    const answer = await this.snapshots.find(context, patient, notBefore);
    return answer ? { answer, source: 'snapshot' } : cached;
  }

  /** Equal questions share one call, unless it began too early for the later caller. */
  private askOnce(question: Question): Promise<Answer> {
    const { key } = question;
    const underWay = this.calls.get(key);
    const accepted = Math.max(question.freshness.maxAge ?? Infinity, SIMULTANEOUS_SECONDS);
    if (underWay && ageOf(underWay) < accepted) return underWay.answer;
    const answer = this.ask(question).finally(() => {
      if (this.calls.get(key)?.answer === answer) this.calls.delete(key);
    });
    this.calls.set(key, { answer, fetchedAt: Date.now() });
    return answer;
  }

  private async ask({ context, query }: Question): Promise<Answer> {
    try {
      const answer = await this.fetcher.fetch(context, query);
      if (answer.isComplete) this.cache.put(context, query, answer);
      else await this.withdraw(context, query);
      return answer;
    } catch (error) {
      await this.heedRefusal(error, context, query);
      throw error;
    }
  }
}
