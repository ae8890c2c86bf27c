import type { Issue } from '../fhir/outcome.js';
import type { PrescriptionSummary } from './summary-types.js';

export interface SummaryBody {
  complete: boolean;
  /** Null for a saved answer, whose age is not known. */
  fetchedAt: string | null;
  issues: readonly Issue[];
  prescriptions: readonly PrescriptionSummary[];
}

export function summaryBody({
  complete,
  fetchedAt,
  issues,
  prescriptions,
}: Omit<SummaryBody, 'fetchedAt'> & { fetchedAt: number | null }): SummaryBody {
  const time = fetchedAt === null ? null : new Date(fetchedAt).toISOString();
  return { complete, fetchedAt: time, issues, prescriptions };
}
