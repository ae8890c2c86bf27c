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
