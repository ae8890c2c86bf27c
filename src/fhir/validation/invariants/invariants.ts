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

/** One of R4's own invariants. The library is loaded only when a resource meets one that needs it. */
export function r4InvariantCheck(invariant: Invariant, type: string): Check {
  return toCheck(
    invariant,
    nativeTest(invariant, type) ?? compileLazily(invariant.expression, type),
  );
}

/** A profile's invariant. Throws at once if its expression is not FHIRPath. */
export function invariantCheck(invariant: Invariant, type: string): Check {
  return toCheck(
    invariant,
    nativeTest(invariant, type) ?? compileFullPath(invariant.expression, type),
  );
}

function nativeTest({ expression }: Invariant, type: string): InvariantTest | undefined {
  return NATIVE_INVARIANTS.get(`${type}: ${expression}`) ?? compileFastPath(expression, type);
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
