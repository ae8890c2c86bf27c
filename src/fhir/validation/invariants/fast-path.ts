import type { Json } from '../../json.js';
import {
  call,
  callOnEach,
  callWithText,
  constant,
  focusOn,
  member,
  OPERATORS,
  type Term,
  Unsupported,
} from './fast-path-operations.js';

const TOKEN = /'[^'\\]*'|[%$]?[A-Za-z]\w*|\d+(?:\.\d+)?|[<>!]=|\S/g;

/**
 * Compiles the plain part of FHIRPath, in which most invariants are written, to closures. The
 * `fhirpath` library costs more for one invariant than a whole prescription may. Undefined for an
 * expression that needs the library. The test is false only where the expression is.
 */
export function compileFastPath(
  expression: string,
  type: string,
): ((value: Json) => boolean) | undefined {
  const tokens = [...(expression.match(TOKEN) ?? [])].reverse();
  try {
    const { run, type: resultType } = readExpression(tokens, type);
    if (tokens.length > 0 || resultType !== 'boolean') return undefined;
    return (value) => !run(value).includes(false);
  } catch (error) {
    if (error instanceof Unsupported) return undefined;
    throw error;
  }
}

// Each reader takes what it reads from the end of `tokens`.

function skip(tokens: string[], token: string): boolean {
  return tokens.at(-1) === token && tokens.pop() !== undefined;
}

function closed<T>(tokens: string[], inner: T): T {
  if (!skip(tokens, ')')) throw new Unsupported();
  return inner;
}

function readText(tokens: string[]): string | undefined {
  return /^'.*'$/s.test(tokens.at(-1) ?? '') ? tokens.pop()?.slice(1, -1) : undefined;
}

function readExpression(tokens: string[], type: string, level = 0): Term {
  const operators = OPERATORS[level];
  if (!operators) return readPath(tokens, type);
  let term = readExpression(tokens, type, level + 1);
  for (;;) {
    const operator = operators.get(tokens.at(-1) ?? '');
    if (!operator) return term;
    tokens.pop();
    term = operator(term, readExpression(tokens, type, level + 1));
  }
}

function readPath(tokens: string[], type: string): Term {
  let term = readStart(tokens, type);
  while (skip(tokens, '.')) term = readStep(tokens, term);
  return term;
}

function readStart(tokens: string[], type: string): Term {
  const text = readText(tokens);
  if (text !== undefined) {
    const texts = new Set([text]);
    while (skip(tokens, '|')) {
      const next = readText(tokens);
      if (next === undefined) throw new Unsupported();
      texts.add(next);
    }
    if (texts.size > 1 && /^[.+]$/.test(tokens.at(-1) ?? '')) throw new Unsupported();
    return constant('string', ...texts);
  }
  if (skip(tokens, '(')) return closed(tokens, readExpression(tokens, type));
  if (skip(tokens, '%ucum')) return constant('string', 'http://unitsofmeasure.org');
  if (skip(tokens, 'true')) return constant('boolean', true);
  if (skip(tokens, 'false')) return constant('boolean', false);
  if (/^\d/.test(tokens.at(-1) ?? '')) {
    const number = Number(tokens.pop());
    return constant(Number.isInteger(number) ? 'integer' : 'decimal', number);
  }
  const focus = focusOn(type);
  return skip(tokens, '$this') ? focus : readStep(tokens, focus);
}

function readStep(tokens: string[], input: Term): Term {
  const name = tokens.pop() ?? '';
  if (!skip(tokens, '(')) return member(input, name);
  if (skip(tokens, ')')) return call(input, name);
  if (name === 'ofType' && input.ofType) return closed(tokens, input.ofType(tokens.pop() ?? ''));
  const text = readText(tokens);
  if (text !== undefined) return closed(tokens, callWithText(input, name, text));
  return closed(tokens, callOnEach(input, name, readExpression(tokens, input.type)));
}
