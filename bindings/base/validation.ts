import { CinderError, type ErrorCode, quote, quoteAll, suggest } from './errors.js';

/** A constraint on a parameter, an option or a saved value. A user may give `Given`; it is kept as `T`. */
export interface Rule<T, Given = T> {
  /** Completes "… must be". */
  readonly expected: string;
  /** The value to keep, never shared with the caller, or `undefined` if it breaks the rule. */
  read(value: unknown): T | undefined;
  /** @internal Whether its numbers are integers, which Spark's files tell from doubles. */
  readonly isWhole?: boolean;
  /** Never set: it only carries the type. */
  readonly given?: Given;
}

export type Kept<R> = R extends Rule<infer T, unknown> ? T : never;
export type Given<R> = R extends Rule<unknown, infer G> ? G : never;
export type Rules = Record<string, Rule<unknown>>;

export function rule<T>(expected: string, holds: (value: unknown) => boolean): Rule<T> {
  return { expected, read: (value) => (holds(value) ? (value as T) : undefined) };
}

export const flag: Rule<boolean> = rule('true or false', (value) => typeof value === 'boolean');
export const text: Rule<string> = rule('a string', (value) => typeof value === 'string');
export const anyNumber: Rule<number> = rule('a number', (value) => typeof value === 'number');

/** Narrows a rule. `expected` describes the whole of the new one. */
export function where<T, G>(base: Rule<T, G>, expected: string, holds: (value: T) => boolean): Rule<T, G> {
  return {
    ...base,
    expected,
    read(value) {
      const kept = base.read(value);
      return kept !== undefined && holds(kept) ? kept : undefined;
    },
  };
}

export function numberIn(min: number, max = Infinity): Rule<number> {
  const expected = max === Infinity ? `a number of at least ${min}` : `a number from ${min} to ${max}`;
  return where(anyNumber, expected, (value) => value >= min && value <= max);
}

/** The default bound is that of Java's `int`, which Spark's parameters have. */
export function integerIn(min: number, max = 2 ** 31 - 1): Rule<number> {
  return {
    ...where(numberIn(min, max), `a whole number from ${min} to ${max}`, Number.isInteger),
    isWhole: true,
  };
}

/** Ignores case, as Spark does for most choices. */
export function oneOf<const T extends string>(...choices: T[]): Rule<T> {
  return {
    expected: `one of ${quoteAll(choices)}`,
    read: (value) =>
      typeof value === 'string'
        ? choices.find((choice) => choice.toLowerCase() === value.toLowerCase())
        : undefined,
  };
}

/** Also takes null, and keeps a value that is left out as null. */
export function nullable<T, G>(base: Rule<T, G>): Rule<T | null, G | null> {
  return {
    expected: `${base.expected}, or null`,
    read: (value) => (value === null || value === undefined ? null : base.read(value)),
  };
}

export function isList(value: unknown): value is ArrayLike<unknown> {
  return Array.isArray(value) || (ArrayBuffer.isView(value) && !(value instanceof DataView));
}

/** An object that is used for its keys: not null, a list or another collection. */
export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !(Symbol.iterator in value);
}

export const anyRecord: Rule<Record<string, unknown>> = rule('an object', isRecord);

type ListOf<G> = readonly G[] | (G extends number ? Float64Array | Float32Array | Int32Array : never);

export function listOf<T, G>(item: Rule<T, G>): Rule<readonly T[], ListOf<G>> {
  return {
    expected: `an array in which each item is ${item.expected}`,
    isWhole: item.isWhole,
    read(value) {
      if (!isList(value)) return undefined;
      const items: T[] = [];
      for (let i = 0; i < value.length; i++) {
        const kept = item.read(value[i]);
        if (kept === undefined) return undefined;
        items.push(kept);
      }
      return Object.freeze(items);
    },
  };
}

/** An object with the given keys. Any other key is ignored. */
export function recordOf<R extends Rules>(
  rules: R,
): Rule<{ [K in keyof R]: Kept<R[K]> }, { [K in keyof R]: Given<R[K]> }> {
  return {
    expected: `an object with ${Object.keys(rules).join(', ')}`,
    read(value) {
      if (!isRecord(value)) return undefined;
      const entries = Object.entries(rules).map(([key, each]) => [key, each.read(value[key])]);
      return entries.some(([, kept]) => kept === undefined)
        ? undefined
        : Object.freeze(Object.fromEntries(entries));
    },
  };
}

/** A saved array that is mostly one number. Only the two rules below expand it, so elsewhere it costs nothing. */
export class FilledArray {
  constructor(readonly expand: (isVector: boolean) => Float64Array) {}
}

/** Numbers kept in a Float64Array, which is the form that kernels take. */
export const doubles: Rule<Float64Array, ArrayLike<number>> = {
  expected: 'an array of numbers',
  read(value) {
    if (value instanceof Float64Array) return value.slice();
    if (!isList(value)) return value instanceof FilledArray ? value.expand(true) : undefined;
    for (let i = 0; i < value.length; i++) if (typeof value[i] !== 'number') return undefined;
    return new Float64Array(value as ArrayLike<number>);
  },
};

/** `doubles` that are not one vector's slots, so that the limit on a vector's size does not apply. */
export const matrixValues: typeof doubles = {
  expected: 'an array of numbers',
  read: (value) => (value instanceof FilledArray ? value.expand(false) : doubles.read(value)),
};

/** The value as `constraint` keeps it, or an error that calls it `name`. */
export function check<T>(
  name: string,
  value: unknown,
  constraint: Rule<T, unknown>,
  code: ErrorCode = 'INVALID_ARGUMENT',
): T {
  const kept = constraint.read(value);
  if (kept !== undefined) return kept;
  throw new CinderError(code, `${name} must be ${constraint.expected}, but it is ${quote(value)}.`);
}

/** Checks an options object. An unknown key is an error, and `undefined` counts as left out. */
export function checkOptions<R extends Rules>(options: unknown, rules: R): { [K in keyof R]?: Kept<R[K]> } {
  const kept: Record<string, unknown> = {};
  const given = check('The options', options ?? {}, anyRecord);
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(rules, name)) {
      const reason = `There is no option ${quote(name)}. ${suggest(name, Object.keys(rules))}`;
      throw new CinderError('INVALID_ARGUMENT', reason);
    }
    if (value !== undefined) kept[name] = check(name, value, rules[name]);
  }
  return kept as { [K in keyof R]?: Kept<R[K]> };
}
