import type { Language } from '../mapping/language.js';

export type {
  MedicationListBody,
  MedicationListRequestDto as MedicationListQuery,
  MedicationsBody,
  SummaryBody,
  SummaryRequestDto as PrescriptionQuery,
} from '../dto/summary.dto.js';
export type {
  ChangeType,
  FeedPage,
  ListDescription,
  ListRequestDto as ListInput,
  RunDescription,
} from '../dto/sync.dto.js';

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

export interface SearchOptions {
  language?: Language;
  /** Such as `no-cache` or `stale-if-error=600`. */
  cacheControl?: string;
}
