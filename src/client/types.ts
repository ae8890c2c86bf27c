import type { Issue } from '../fhir/outcome.js';
import type { Language } from '../mapping/language.js';
import type { MedicineRow } from '../mapping/medicines/medicines.js';
import type { Validity } from '../mapping/summary/summary-types.js';

/** The person on whose behalf the call is made. */
export interface User {
  userId: string;
  userName: string;
  authMethod: string;
  reason: string;
  organization?: string;
  unitId?: string;
  unitName?: string;
  /** Headers that the operator has declared in mappings/request.yaml. */
  headers?: Record<string, string>;
}

export interface PrescriptionQuery {
  patients: string[];
  validity?: Validity[];
  messageTypes?: string[];
  documentIds?: string[];
  setIds?: string[];
  prescriberId?: string;
  prescribingUnitId?: string;
  parameters?: Record<string, string[]>;
}

export interface SearchOptions {
  language?: Language;
  /** Such as `no-cache` or `stale-if-error=600`. */
  cacheControl?: string;
}

export interface MedicationsBody {
  complete: boolean;
  fetchedAt: string;
  issues: Issue[];
  assumed: string[];
  medications: MedicineRow[];
}

export interface ListInput {
  patients: string[];
  schedule?: string | null;
  timeZone?: string;
  expiresAt?: string;
  webhook?: string | null;
}

export interface RunDescription {
  id: string;
  state: 'queued' | 'running' | 'succeeded' | 'partial' | 'failed';
  patients: { total: number; done: number; failed: number };
  /** The latest failure's cause. */
  error: string | null;
  /** Set while the run waits for Kanta to answer again. */
  pause: { since: string; cause: string } | null;
  scheduledFor: string | null;
  createdAt: string;
  finishedAt: string | null;
}

export interface ListDescription {
  name: string;
  patientCount: number;
  /** Never fetched yet. */
  pendingCount: number;
  /** Their latest fetch failed, so the feed may lack their changes. */
  failingCount: number;
  schedule: string | null;
  timeZone: string;
  nextRunAt: string | null;
  expiresAt: string;
  webhook: string | null;
  lastRun: RunDescription | null;
}

export type ChangeType =
  | 'new'
  | 'corrected'
  | 'cancelled'
  | 'expired'
  | 'discontinued'
  | 'dispensed'
  | 'updated'
  | 'no-longer-visible';

export interface FeedPage {
  changes: { type: ChangeType; patient: string; setId: string; id: string; at: string }[];
  /** Always given: keep it, and send it as `after` next time. */
  next: string;
  hasMore: boolean;
  /** While either is above 0, an empty feed does not mean that nothing has changed. */
  pendingCount: number;
  failingCount: number;
}
