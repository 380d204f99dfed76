import type { SqlType } from '../../types/sql-type.js';
import { coerce } from '../values/cast.js';
import { type Compute, type Expression, strict } from '../values/expression.js';

/** Checks the operands' types, and compiles an operation on them. */
export type Build = (operands: Expression[]) => Expression;

/** A function or operator. */
export interface Definition {
  readonly build: Build;
  /** The least and the greatest number of arguments. */
  readonly arity: readonly [number, number];
  /** Values for the last arguments. Spark shows them in a column's name. */
  readonly defaults?: readonly (string | number)[];
  /** How Spark writes it in a column's name, if not as a call in lower case. */
  readonly label?: string | ((...operands: string[]) => string);
}

export type Definitions = Record<string, Definition>;

export function taking(least: number, most: number, build: Build, label?: Definition['label']): Definition {
  return { arity: [least, most], build, label };
}

/** A function of fixed types that is null if any argument is. */
export function simple(
  types: readonly SqlType[],
  result: SqlType,
  compute: Compute,
  {
    defaults = [],
    label,
    least = types.length - defaults.length,
  }: Partial<Definition> & { least?: number } = {},
): Definition {
  const build: Build = (operands) =>
    strict(
      result,
      operands.map((operand, i) => coerce(operand, types[i])),
      compute,
    );
  return { arity: [least, types.length], build, defaults, label };
}

/** One definition under several names, which are separated by spaces. */
export function named(names: string, definition: Definition): Definitions {
  return Object.fromEntries(names.split(' ').map((name) => [name, definition]));
}

/** Keeps the latest result, since an argument such as a pattern is nearly always the same in every row. */
export function lastResult<T>(compute: (text: string) => T): (text: string) => T {
  let last: { text: string; result: T } | undefined;
  return (text) => (last?.text === text ? last : (last = { text, result: compute(text) })).result;
}

/** A definition that is made anew for each use, which can so keep a `lastResult` of its own. */
export function forEachUse(define: () => Definition): Definition {
  return { ...define(), build: (operands) => define().build(operands) };
}

/** Unlike `join`, `+` does not copy, so the name of a long chain takes linear time. */
export function listed(texts: readonly string[]): string {
  return texts.reduce((list, text, i) => (i === 0 ? text : `${list}, ${text}`), '');
}

export function infix(symbol: string, build: Build): Definition {
  return taking(2, 2, build, (a, b) => `(${a} ${symbol} ${b})`);
}
