import type { Check } from '../checks/walk.js';
import { BudgetSpent } from './evaluation-budget.js';
import { compileFastPath } from './fast-path.js';
import { compileFullPath, compileLazily, type InvariantTest } from './full-path.js';
import { NATIVE_INVARIANTS } from './native-invariants.js';

export interface Invariant {
  key: string;
  severity: 'error' | 'warning';
  human: string;
  expression: string;
}

/** Expressions that R4 published against their own words. Snapshots repeat them. */
const CORRECTIONS = new Map([
  // que-7. With a capital, the type is FHIRPath's own, which no element has.
  [
    "operator = 'exists' implies (answer is Boolean)",
    "operator = 'exists' implies answer.ofType(boolean).exists()",
  ],
  // que-12 says "more than one".
  [
    'enableWhen.count() > 2 implies enableBehavior.exists()',
    'enableWhen.count() > 1 implies enableBehavior.exists()',
  ],
]);

/** One of R4's own invariants. The library is loaded only when a resource meets one that needs it. */
export function r4InvariantCheck(invariant: Invariant, type: string): Check {
  return toCheck(invariant, testOf(invariant, type, compileLazily));
}

/** A profile's invariant. Throws at once if its expression is not FHIRPath. */
export function invariantCheck(invariant: Invariant, type: string): Check {
  return toCheck(invariant, testOf(invariant, type, compileFullPath));
}

function testOf(
  invariant: Invariant,
  type: string,
  compile: typeof compileFullPath,
): InvariantTest {
  const expression = CORRECTIONS.get(invariant.expression) ?? invariant.expression;
  return (
    NATIVE_INVARIANTS.get(`${type}: ${expression}`) ??
    compileFastPath(expression, type) ??
    compile(expression, type)
  );
}

function toCheck({ key, severity, human }: Invariant, test: InvariantTest): Check {
  const message = `${human.trim().replace(/\.$/, '')} (${key}).`;
  return (value, walk) => {
    if (walk.hasOverflowed(severity)) return;
    try {
      if (!test(value, walk)) walk.report(severity, 'invariant', message);
    } catch (error) {
      if (error instanceof BudgetSpent) {
        // At the rule's own severity, so that size is no way round a rule.
        walk.report(severity, 'too-costly', `The resource is too large for the rule ${key}.`);
        return;
      }
      // The cause is left out, because the library's errors quote the data.
      walk.warn('processing', `The rule ${key} could not be evaluated here.`);
    }
  };
}
