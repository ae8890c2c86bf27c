import type { JsonObject } from '../../json.js';

const STEPS_FOR_ANY_RESOURCE = 200_000;
const STEPS_PER_CHARACTER = 1;

/** Thrown through the library, to end the evaluation of an invariant. */
export class BudgetSpent extends Error {}

/**
 * The work that the `fhirpath` library may do on one resource. Several of R4's own invariants take
 * it quadratic time. Counted in steps, not seconds, so that a verdict never depends on the machine.
 */
export class EvaluationBudget {
  private steps = 0;
  private limit: number | undefined;

  constructor(private readonly resource: JsonObject) {}

  spend(steps: number): void {
    this.steps += steps;
    if (this.steps <= STEPS_FOR_ANY_RESOURCE) return;
    this.limit ??=
      STEPS_FOR_ANY_RESOURCE + STEPS_PER_CHARACTER * JSON.stringify(this.resource).length;
    if (this.steps > this.limit) throw new BudgetSpent();
  }
}
