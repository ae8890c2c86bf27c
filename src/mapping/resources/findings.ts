import type { Issue } from '../../fhir/outcome.js';
import type { Repair, Unknown } from '../answer.js';

/** What mapping one prescription has found so far. It is dropped if the prescription is withheld. */
export class Findings {
  readonly issues: Issue[] = [];
  readonly repairs: Repair[] = [];
  readonly unknowns: Unknown[] = [];

  warn(code: string, path: string, message: string): void {
    this.issues.push({ severity: 'warning', code, message, path });
  }

  repaired(kind: string, path: string, message: string): void {
    this.repairs.push({ kind, prescription: '', path, message });
  }

  /** The id is known only once the prescription is repaired. */
  attributeTo(id: string): void {
    for (const issue of this.issues) issue.prescription = id;
    for (const repair of this.repairs) repair.prescription = id;
  }
}

export function incomplete(message: string): Issue {
  return { severity: 'warning', code: 'incomplete', message };
}
