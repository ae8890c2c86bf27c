import { Injectable } from '@nestjs/common';
import type { Source } from '../../audit/entry.js';
import { isUnanswered } from '../../failures/failure.js';
import type { Issue } from '../../fhir/outcome.js';
import { Settings } from '../../settings/settings.js';
import type { Answer } from '../answer.js';
import { acceptedAge, ageOf, type Freshness, staleWarning } from '../freshness.js';
import { ObservationLog } from '../observations/observation-log.js';
import type { OperationRequest } from '../operation.js';
import { AnswerCache } from './answer-cache.js';
import { LiveAnswers } from './live-answers.js';
import { Snapshots } from './snapshots.js';

export interface Found {
  answer: Answer;
  source: Source;
  /** Set when the answer is older than the cache's lifetime, or stands in for a failed call. */
  staleness?: Issue;
}

export interface Lookup extends OperationRequest {
  /** The request's `requestKey`. */
  key: string;
  /** How old an answer will do. */
  freshness: Freshness;
}

const SIMULTANEOUS_SECONDS = 0.1;

/** Decides where an answer comes from: the cache, a sync snapshot or Kanta. */
@Injectable()
export class Sources {
  private readonly calls = new Map<string, { answer: Promise<Answer>; fetchedAt: number }>();

  constructor(
    private readonly settings: Settings,
    private readonly cache: AnswerCache,
    private readonly snapshots: Snapshots,
    private readonly observations: ObservationLog,
    private readonly live: LiveAnswers,
  ) {}

  async find(lookup: Lookup): Promise<Found> {
    const { ttlSeconds } = this.settings.cache;
    const { staleIfError } = lookup.freshness;
    const maxAge = acceptedAge(lookup.freshness, ttlSeconds);
    const fresh = await this.cached(lookup.key, Math.min(maxAge ?? ttlSeconds, ttlSeconds));
    if (fresh) return fresh;
    const kept = maxAge ? await this.newestKept(lookup, maxAge) : undefined;
    if (kept) {
      return ageOf(kept.answer) < ttlSeconds
        ? kept
        : { ...kept, staleness: staleWarning(kept.answer, false) };
    }
    try {
      return { answer: await this.askOnce(lookup, maxAge), source: 'kanta' };
    } catch (error) {
      // Kanta's "no" is an answer. Older data stands in only when there was none.
      if (!staleIfError || !isUnanswered(error)) throw error;
      const older = await this.newestKept(lookup, staleIfError);
      if (!older) throw error;
      return { ...older, staleness: staleWarning(older.answer, true) };
    }
  }

  /** The only reading of the cache. */
  private async cached(key: string, maxAge: number): Promise<Found | undefined> {
    await this.observations.keepLease();
    const answer = this.cache.get(key);
    return answer && ageOf(answer) < maxAge ? { answer, source: 'cache' } : undefined;
  }

  private async newestKept(lookup: Lookup, askedAge: number): Promise<Found | undefined> {
    const { ttlSeconds, maxStaleSeconds } = this.settings.cache;
    const maxAge = Math.min(askedAge, Math.max(ttlSeconds, maxStaleSeconds));
    const snapshot = await this.snapshots.find(lookup, Date.now() - maxAge * 1000);
    const cached = await this.cached(lookup.key, maxAge);
    const isNewer = snapshot && snapshot.fetchedAt > (cached?.answer.fetchedAt ?? -Infinity);
    return isNewer ? { answer: snapshot, source: 'snapshot' } : cached;
  }

  /** Equal requests share one call, unless it began too early for the later caller. */
  private askOnce(lookup: Lookup, maxAge = Infinity): Promise<Answer> {
    const { key } = lookup;
    const underWay = this.calls.get(key);
    if (underWay && ageOf(underWay) < Math.max(maxAge, SIMULTANEOUS_SECONDS))
      return underWay.answer;
    const answer = this.live.ask(lookup, !lookup.freshness.noStore).finally(() => {
      if (this.calls.get(key)?.answer === answer) this.calls.delete(key);
    });
    this.calls.set(key, { answer, fetchedAt: Date.now() });
    return answer;
  }
}
