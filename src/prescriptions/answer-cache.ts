import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { type AccessContext, contextKey } from '../access/context.js';
import type { Use } from '../audit/record.js';
import { ByteCache } from '../cache/byte-cache.js';
import { queryKey } from '../kanta/request.js';
import { RequestLayout } from '../settings/request-layout.js';
import { Settings } from '../settings/settings.js';
import { Metrics } from '../telemetry/metrics.js';
import type { Answer, Rendering } from './answer.js';
import { type Claim, contradict } from './contradiction.js';
import { isUnnarrowed, patientsOf, type Query } from './query.js';

/** A rendering, and the audit records that each showing of it needs. */
export interface Presentation extends Rendering {
  uses: Use[];
}

interface Entry extends Claim {
  context: AccessContext;
  /** Those asked for, and those in the answer. */
  patients: string[];
  views: Map<string, Presentation>;
}

const MAX_VIEWS = 8;
// What the objects around the bytes take on the heap, rounded up.
const ENTRY_OVERHEAD = 2000;
const PRESCRIPTION_OVERHEAD = 1500;
const ISSUE_OVERHEAD = 400;

/** Complete answers, each with the bodies rendered from it, so that a hit only sends bytes. */
@Injectable()
export class AnswerCache implements OnApplicationShutdown {
  private readonly entries: ByteCache<Entry>;
  private readonly keysByPatient = new Map<string, Set<string>>();
  private readonly isOn: boolean;

  constructor(
    { cache }: Settings,
    private readonly layout: RequestLayout,
    metrics: Metrics,
  ) {
    this.isOn = cache.ttlSeconds > 0;
    // Entries outlive their freshness, for callers who accept older data.
    const lifetime = Math.max(cache.ttlSeconds, cache.maxStaleSeconds);
    this.entries = new ByteCache(cache.maxMegabytes * 2 ** 20, lifetime, (key, entry) =>
      this.unindex(key, entry),
    );
    metrics.watch('cache_bytes', 'What the cache holds.', () => this.entries.bytes);
  }

  get(key: string): Answer | undefined {
    return this.entries.get(key)?.answer;
  }

  /** Keeps a complete answer. Of two answers to one user that disagree, only the newer stays. */
  put(context: AccessContext, query: Query, answer: Answer): void {
    if (!this.isOn) return;
    const key = queryKey(context, query);
    const asked = patientsOf(query, this.layout);
    const patients = [
      ...new Set([...asked, ...answer.prescriptions.flatMap(({ patient }) => patient ?? [])]),
    ];
    const wholeFor = isUnnarrowed(query, this.layout) ? asked : [];
    const entry: Entry = { answer, wholeFor, context, patients, views: new Map() };
    for (const [otherKey, other] of this.related(context, key, patients)) {
      if (otherKey !== key && !contradict(entry, other)) continue;
      if (other.answer.fetchedAt > answer.fetchedAt) return;
      this.entries.delete(otherKey);
    }
    for (const patient of patients) {
      this.keysByPatient.set(
        patient,
        (this.keysByPatient.get(patient) ?? new Set<string>()).add(key),
      );
    }
    this.entries.set(key, entry, bytesOf(answer) + key.length * 2);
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

  /** Drops this query's answer, and all that the same user has been told of its patients. */
  withdraw(context: AccessContext, query: Query): void {
    const related = this.related(context, queryKey(context, query), patientsOf(query, this.layout));
    for (const key of related.keys()) this.entries.delete(key);
  }

  forget(client: string, isPurged: (patient: string) => boolean): void {
    for (const [patient, keys] of this.keysByPatient) {
      for (const key of isPurged(patient) ? keys : []) {
        if (this.entries.peek(key)?.context.client === client) this.entries.delete(key);
      }
    }
  }

  onApplicationShutdown(): void {
    this.entries.close();
  }

  private related(
    context: AccessContext,
    key: string,
    patients: readonly string[],
  ): Map<string, Entry> {
    const prefix = contextKey(context);
    const related = new Map<string, Entry>();
    for (const candidate of [
      key,
      ...patients.flatMap((patient) => [...(this.keysByPatient.get(patient) ?? [])]),
    ]) {
      const entry = candidate.startsWith(prefix) ? this.entries.peek(candidate) : undefined;
      if (entry) related.set(candidate, entry);
    }
    return related;
  }

  private unindex(key: string, { patients }: Entry): void {
    for (const patient of patients) {
      const keys = this.keysByPatient.get(patient);
      if (keys?.delete(key) && keys.size === 0) this.keysByPatient.delete(patient);
    }
  }
}

function bytesOf({ prescriptions }: Answer): number {
  return prescriptions.reduce(
    (sum, { json, issues }) =>
      sum + json.length + PRESCRIPTION_OVERHEAD + issues.length * ISSUE_OVERHEAD,
    ENTRY_OVERHEAD,
  );
}
