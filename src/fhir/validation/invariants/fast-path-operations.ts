import { Decimal, isObject, type Json } from '../../json.js';
import { choiceName, shapeOf } from '../../r4.js';

export type Items = readonly Json[];

/** A compiled part of an expression. Its type is known beforehand, from R4's definitions. */
export interface Term {
  type: string;
  run: (focus: Json) => Items;
  /** The only item, if any. Most terms have no more, and then need no list. Throws for several. */
  one: (focus: Json) => Json | undefined;
  /** On a choice element: the same path, narrowed to one type. */
  ofType?: (type: string) => Term;
}

/** The expression needs more of FHIRPath than is written here. */
export class Unsupported extends Error {}

const NONE: Items = [];
/** Stands for a primitive that has extensions but no value. */
const VALUELESS: Json = {};

const KINDS = new Map([
  ...['string', 'code', 'id', 'uri', 'url', 'canonical', 'markdown'].map(
    (type) => [type, 'string'] as const,
  ),
  ...['integer', 'unsignedInt', 'positiveInt', 'decimal'].map((type) => [type, 'number'] as const),
  ['boolean', 'boolean'] as const,
]);

function demand(kind: string | undefined, ...terms: Term[]): void {
  if (kind === undefined || terms.some(({ type }) => KINDS.get(type) !== kind))
    throw new Unsupported();
}

function single(items: Items): Json | undefined {
  if (items.length > 1) throw new RangeError('One value was expected.');
  return items[0];
}

function plural(type: string, run: Term['run']): Term {
  return { type, run, one: (focus) => single(run(focus)) };
}

function singular(type: string, one: Term['one']): Term {
  const run = (focus: Json): Items => {
    const item = one(focus);
    return item === undefined ? NONE : [item];
  };
  return { type, run, one };
}

/** FHIRPath's logic has three values: undefined is the empty answer. */
function predicate(test: (focus: Json) => boolean | undefined): Term {
  return singular('boolean', test);
}

function truth({ one }: Term, focus: Json): boolean | undefined {
  const value = one(focus);
  return typeof value === 'boolean' ? value : undefined;
}

export function constant(type: string, ...items: Json[]): Term {
  return plural(type, () => items);
}

const itself = (focus: Json): Json => focus;

export function focusOn(type: string): Term {
  return singular(type, itself);
}

export function member(parent: Term, name: string, onlyType?: string): Term {
  const shape = shapeOf(parent.type === 'Resource' ? 'DomainResource' : parent.type);
  const plain = shape?.get(name);
  if (plain) return child(parent, name, plain.type);
  const choices = [...(shape ?? [])].filter(
    ([key, { type }]) => key === choiceName(`${name}[x]`, type) && type === (onlyType ?? type),
  );
  if (choices.length === 0) throw new Unsupported();
  const runs = choices.map(([key, { type }]) => child(parent, key, type).run);
  return {
    ...plural(onlyType ?? '', (focus) => gather(runs, (run) => run(focus))),
    ofType(type) {
      // A type also selects its subtypes, such as Duration for Quantity.
      if (type === 'Quantity' || /^(string|uri|integer)$/.test(type)) throw new Unsupported();
      return member(parent, name, type);
    },
  };
}

function child(parent: Term, key: string, type: string): Term {
  const sibling = `_${key}`;
  const read = (item: Json): Json | undefined => {
    if (!isObject(item)) return undefined;
    const value = item[key];
    if (value !== undefined && value !== null) return value;
    const extras = item[sibling];
    if (extras === undefined) return undefined;
    return Array.isArray(extras) ? extras.map(() => VALUELESS) : VALUELESS;
  };
  const run = (item: Json): Items => {
    const value = read(item);
    if (Array.isArray(value)) return value;
    return value === undefined ? NONE : [value];
  };
  if (parent.one !== itself) return plural(type, (focus) => gather(parent.run(focus), run));
  const one = (focus: Json): Json | undefined => {
    const value = read(focus);
    return Array.isArray(value) ? single(value) : value;
  };
  return { type, run, one };
}

/** `flatMap`, which in V8 costs several times as much. */
function gather<T>(items: readonly T[], itemsOf: (item: T) => Items): Items {
  if (items.length < 2) return items.length === 0 ? NONE : itemsOf(items[0] as T);
  const found: Json[] = [];
  for (const item of items) for (const each of itemsOf(item)) found.push(each);
  return found;
}

const TEXT_TESTS = new Map<string, (text: string, part: string) => boolean>([
  ['startsWith', (text, part) => text.startsWith(part)],
  ['endsWith', (text, part) => text.endsWith(part)],
  ['contains', (text, part) => text.includes(part)],
]);

/** A function without arguments. */
export function call(input: Term, name: string): Term {
  const { run } = input;
  if (name === 'exists') return predicate((focus) => run(focus).length > 0);
  if (name === 'empty') return predicate((focus) => run(focus).length === 0);
  if (name === 'count') return singular('integer', (focus) => run(focus).length);
  demand('boolean', input);
  if (name === 'allFalse') return predicate((focus) => run(focus).every((item) => item === false));
  if (name !== 'not') throw new Unsupported();
  return predicate((focus) => {
    const value = truth(input, focus);
    return value === undefined ? undefined : !value;
  });
}

/** A function whose argument is evaluated on each item of its input. */
export function callOnEach({ type, run }: Term, name: string, argument: Term): Term {
  if (name === 'select') return plural(argument.type, (focus) => gather(run(focus), argument.run));
  demand('boolean', argument);
  const passes = (item: Json): boolean => truth(argument, item) === true;
  if (name === 'where') return plural(type, (focus) => run(focus).filter(passes));
  if (name === 'all') return predicate((focus) => run(focus).every(passes));
  if (name === 'exists') return predicate((focus) => run(focus).some(passes));
  throw new Unsupported();
}

export function callWithText(input: Term, name: string, part: string): Term {
  const test = TEXT_TESTS.get(name);
  if (!test) throw new Unsupported();
  demand('string', input);
  return predicate((focus) => {
    const text = input.one(focus);
    return typeof text === 'string' ? test(text, part) : undefined;
  });
}

function plain(value: Json | undefined): Json | undefined {
  return value instanceof Decimal ? value.valueOf() : value;
}

type Operator = (left: Term, right: Term) => Term;

/** `and`, `or` and `implies`: a left side equal to `decisive` settles the answer as `outcome`. */
function logic(decisive: boolean, outcome: boolean): Operator {
  return (left, right) => {
    demand('boolean', left, right);
    return predicate((focus) => {
      const first = truth(left, focus);
      if (first === decisive) return outcome;
      const second = truth(right, focus);
      return first !== undefined || second === outcome ? second : undefined;
    });
  };
}

function equality(wanted: boolean, kind?: string): Operator {
  return (left, right) => {
    demand(kind ?? KINDS.get(left.type), left, right);
    return predicate((focus) => {
      const first = left.run(focus);
      const second = right.run(focus);
      if (first.length === 0 || second.length === 0) return undefined;
      const isEqual =
        first.length === second.length &&
        first.every((item, index) => plain(item) === plain(second[index]));
      return isEqual === wanted;
    });
  };
}

function arithmetic(type: string, operate: (left: number, right: number) => Json): Operator {
  return (left, right) => {
    demand('number', left, right);
    return singular(type, (focus) => {
      const first = plain(left.one(focus));
      const second = plain(right.one(focus));
      return typeof first === 'number' && typeof second === 'number'
        ? operate(first, second)
        : undefined;
    });
  };
}

const sum: Operator = (left, right) => {
  // Decimals would need exact arithmetic.
  if (left.type === 'decimal' || right.type === 'decimal') throw new Unsupported();
  return arithmetic('integer', (first, second) => first + second)(left, right);
};

const membership: Operator = (left, right) => {
  demand('string', left, right);
  return predicate((focus) => {
    const item = left.one(focus);
    return item === undefined ? undefined : right.run(focus).includes(item);
  });
};

/** From the loosest binding to the tightest. */
export const OPERATORS: readonly ReadonlyMap<string, Operator>[] = [
  { implies: logic(false, true) },
  { or: logic(true, true), xor: equality(false, 'boolean') },
  { and: logic(false, false) },
  { in: membership },
  { '=': equality(true), '!=': equality(false) },
  {
    '<': arithmetic('boolean', (left, right) => left < right),
    '<=': arithmetic('boolean', (left, right) => left <= right),
    '>': arithmetic('boolean', (left, right) => left > right),
    '>=': arithmetic('boolean', (left, right) => left >= right),
  },
  { '+': sum },
].map((level) => new Map<string, Operator>(Object.entries(level)));
