import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { type AccessContext, contextKey } from '../access/context.js';
import type { Use } from '../audit/record.js';
import { ByteCache } from '../cache/byte-cache.js';
import { RequestLayout } from '../settings/request-layout.js';
import { Settings } from '../settings/settings.js';
import { Metrics } from '../telemetry/metrics.js';
import type { Answer, Rendering } from './answer.js';
import { patientsOf, type Query } from './query.js';

/** A rendering, and the audit records that each showing of it needs. */
export interface Presentation extends Rendering {
  uses: Use[];
}

interface Entry {
  answer: Answer;
  client: string;
  patients: string[];
  views: Map<string, Presentation>;
}

const MAX_VIEWS = 8;
// What the objects around the bytes take on the heap, rounded up.
const ENTRY_OVERHEAD = 2000;
const PRESCRIPTION_OVERHEAD = 1500;
const ISSUE_OVERHEAD = 400;

/** The client, the whole access context and the query: nothing is shared between any two of them. */
export function answerKey(context: AccessContext, query: Query): string {
  return contextKey(context) + JSON.stringify(query);
}

/** Complete answers, each with the bodies rendered from it, so that a hit only sends bytes. */
@Injectable()
export class AnswerCache implements OnApplicationShutdown {
  private readonly entries: ByteCache<Entry>;
  private readonly isOn: boolean;

  constructor(
    { cache }: Settings,
    private readonly layout: RequestLayout,
    metrics: Metrics,
  ) {
    this.isOn = cache.ttlSeconds > 0;
    // Entries outlive their freshness, for callers who accept older data.
    const lifetime = Math.max(cache.ttlSeconds, cache.maxStaleSeconds);
    this.entries = new ByteCache(cache.maxMegabytes * 2 ** 20, lifetime);
    metrics.watch('cache_bytes', 'What the cache holds.', () => this.entries.bytes);
  }

  get(key: string): Answer | undefined {
    return this.entries.get(key)?.answer;
  }

  /** An incomplete answer is not kept, and shows that the one before it is outdated. */
  put(context: AccessContext, query: Query, answer: Answer): void {
    const key = answerKey(context, query);
    if (!this.isOn || (this.entries.peek(key)?.answer.fetchedAt ?? 0) > answer.fetchedAt) return;
    this.drop(key);
    if (!answer.isComplete) return;
    const patients = patientsOf(query, this.layout);
    const bytes = answer.prescriptions.reduce(
      (sum, { json, issues }) =>
        sum + json.length + PRESCRIPTION_OVERHEAD + issues.length * ISSUE_OVERHEAD,
      ENTRY_OVERHEAD + key.length * 2,
    );
    this.entries.set(key, { answer, client: context.client, patients, views: new Map() }, bytes);
  }

  /** The kept rendering of this very answer, or else a new one, which is kept if there is room. */
  presentation(
    key: string,
    answer: Answer,
    viewKey: string,
    render: () => Presentation,
  ): Presentation {
    const entry = this.entries.peek(key);
    if (entry?.answer !== answer) return render();
    const kept = entry.views.get(viewKey);
    if (kept) return kept;
    const made = render();
    if (entry.views.size < MAX_VIEWS) {
      entry.views.set(viewKey, made);
      this.entries.grow(
        key,
        made.body.length + ENTRY_OVERHEAD * made.uses.length + viewKey.length * 2,
      );
    }
    return made;
  }

  drop(key: string): void {
    this.entries.delete(key);
  }

  forget(client: string, isPurged: (patient: string) => boolean): void {
    this.entries.deleteWhere((entry) => entry.client === client && entry.patients.some(isPurged));
  }

  onApplicationShutdown(): void {
    this.entries.close();
  }
}
