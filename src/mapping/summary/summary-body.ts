import type { Issue } from '../../fhir/outcome.js';
import type { PrescriptionSummary } from './summary-types.js';

export interface SummaryBody {
  complete: boolean;
  /** Null for a saved answer, whose age is not known. */
  fetchedAt: string | null;
  issues: readonly Issue[];
  /** The fields whose meaning rests on an assumption that the operator has not confirmed. */
  assumed: readonly string[];
  prescriptions: readonly PrescriptionSummary[];
}

export function summaryBody({
  complete,
  fetchedAt,
  issues,
  assumed,
  prescriptions,
}: Omit<SummaryBody, 'fetchedAt'> & { fetchedAt: number | null }): SummaryBody {
  const time = fetchedAt === null ? null : new Date(fetchedAt).toISOString();
  return { complete, fetchedAt: time, issues, assumed, prescriptions };
}
