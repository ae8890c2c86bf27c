import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import type { AuditEntry } from '../../audit/entry.js';
import { ByteCache } from '../../cache/byte-cache.js';
import { Settings } from '../../settings/settings.js';
import { Metrics } from '../../telemetry/metrics.js';
import { type Answer, bytesOf, type Rendering } from '../answer.js';
import type { Observation } from '../observations/observation.js';
import { supersedes } from '../observations/supersedes.js';
import { AnswerIndex } from './answer-index.js';

/** A rendering, and the audit records that each showing of it needs. */
export interface Presentation extends Rendering {
  auditEntries: AuditEntry[];
}

interface Entry {
  answer: Answer;
  observations: readonly Observation[];
  views: Map<string, Promise<Presentation>>;
}

const MAX_VIEWS = 8;
// What the objects around the bytes take on the heap, rounded up.
const ENTRY_OVERHEAD = 2500;
const RESOURCE_OVERHEAD = 2000;
const ISSUE_OVERHEAD = 400;
/** A body's gzip is kept as long as the body is. */
const WITH_GZIP = 1.15;

/** Complete answers, each with the bodies rendered from it, so that a hit only sends bytes. */
@Injectable()
export class AnswerCache implements OnApplicationShutdown {
  private readonly entries: ByteCache<Entry>;
  private readonly index = new AnswerIndex();
  private readonly isOn: boolean;

  constructor({ cache }: Settings, metrics: Metrics) {
    this.isOn = cache.ttlSeconds > 0;
    // Entries outlive their freshness, for callers who accept older data.
    const lifetime = Math.max(cache.ttlSeconds, cache.maxStaleSeconds);
    this.entries = new ByteCache(
      cache.maxMegabytes * 2 ** 20,
      lifetime,
      (key, { observations }) => {
        for (const observation of observations) this.index.remove(key, observation);
      },
    );
    metrics.watch('cache_bytes', 'What the cache holds.', () => this.entries.bytes);
  }

  get(key: string): Answer | undefined {
    return this.entries.get(key)?.answer;
  }

  /** Keeps a complete answer that nothing has superseded so far. */
  put(key: string, answer: Answer, observations: readonly Observation[]): void {
    // An answer that is not wholly tied to patients could not be found when theirs change.
    if (!this.isOn || observations.some(({ patient }) => patient === null)) return;
    this.entries.delete(key);
    for (const observation of observations) this.index.add(key, observation);
    const entry: Entry = { answer, observations, views: new Map() };
    this.entries.set(key, entry, costOf(answer) + key.length * 2);
  }

  /** The kept rendering of this very answer, or else a new one, which is kept if there is room. */
  presentation(
    key: string,
    answer: Answer,
    viewKey: string,
    render: () => Promise<Presentation>,
  ): Promise<Presentation> {
    const entry = this.entries.peek(key);
    if (entry?.answer !== answer) return render();
    const kept = entry.views.get(viewKey);
    if (kept) return kept;
    const made = render();
    if (entry.views.size >= MAX_VIEWS) return made;
    entry.views.set(viewKey, made);
    made.then(
      ({ body, auditEntries }) => {
        // The entry may have gone while a thread rendered it.
        if (this.entries.peek(key) !== entry) return;
        const overhead = ENTRY_OVERHEAD * auditEntries.length + viewKey.length * 2;
        this.entries.grow(key, Math.ceil(body.length * WITH_GZIP) + overhead);
      },
      () => entry.views.delete(viewKey),
    );
    return made;
  }

  dropSuperseded(newer: Observation): void {
    for (const key of this.index.candidates(newer)) {
      const isSuperseded = this.entries
        .peek(key)
        ?.observations.some((own) => supersedes(newer, own));
      if (isSuperseded) this.entries.delete(key);
    }
  }

  clear(): void {
    for (const key of this.entries.keys) this.entries.delete(key);
  }

  onApplicationShutdown(): void {
    this.entries.close();
  }
}

function costOf({ resources }: Answer): number {
  return resources.reduce(
    (sum, { issues }) => sum + RESOURCE_OVERHEAD + issues.length * ISSUE_OVERHEAD,
    ENTRY_OVERHEAD + bytesOf(resources),
  );
}
