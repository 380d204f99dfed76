import type { RunContext } from '../../columns/scalar-function.js';
import type { SqlType } from '../../types/data-type.js';
import { type BoundExpr, type Compute, strict } from '../bound.js';
import { coerce } from '../casts.js';
import type { Mode } from '../mode.js';

/** Checks the operands' types, and gives the call on them. */
export type Bind = (operands: BoundExpr[], mode: Mode) => BoundExpr;

/** A function or operator. */
export interface FunctionDefinition {
  readonly bind: Bind;
  /** The least and the greatest number of arguments. */
  readonly arity: readonly [number, number];
  /** Values for the last arguments. Spark shows them in a column's name. */
  readonly defaults?: readonly (string | number)[];
  /** How Spark writes it in a column's name, if not as a call in lower case. */
  readonly label?: string | ((operands: string[]) => string);
  /** Whether it stands between two operands, so that it may be part of a long chain. */
  readonly isInfix?: boolean;
  /** Whether its result is named after its operand, where that is a column. */
  readonly keepsName?: boolean;
}

export function defineFunction(
  least: number,
  most: number,
  bind: Bind,
  label?: FunctionDefinition['label'],
): FunctionDefinition {
  return { arity: [least, most], bind, label };
}

/** A function of fixed types that is null if any argument is. */
export function typedFunction(
  types: readonly SqlType[],
  result: SqlType,
  compute: Compute,
  {
    defaults = [],
    label,
    least = types.length - defaults.length,
  }: Partial<FunctionDefinition> & { least?: number } = {},
): FunctionDefinition {
  const bind: Bind = (operands, mode) =>
    strict(
      result,
      operands.map((operand, i) => coerce(operand, types[i], mode)),
      compute,
    );
  return { arity: [least, types.length], bind, defaults, label };
}

/** Keeps the latest result, since an argument such as a pattern is nearly always the same in every row. */
export function memoizeLast<T>(compute: (text: string, context: RunContext) => T): typeof compute {
  let last: { text: string; result: T } | undefined;
  return (text, context) =>
    (last?.text === text ? last : (last = { text, result: compute(text, context) })).result;
}

/** A definition that is made anew for each use, which can so keep a `memoizeLast` of its own. */
export function perCall(define: () => FunctionDefinition): FunctionDefinition {
  return { ...define(), bind: (operands, mode) => define().bind(operands, mode) };
}

/** A function that Spark 3 computes in another way. */
export function withLegacy(definition: FunctionDefinition, legacy: FunctionDefinition): FunctionDefinition {
  return {
    ...definition,
    bind: (operands, mode) => (mode.isLegacy ? legacy : definition).bind(operands, mode),
  };
}

/** Some of Spark's names repeat an operand, so nested ones would be of any length. */
export const abridged = (text: string): string => (text.length > 1000 ? '…' : text);

export function infix(symbol: string, bind: Bind): FunctionDefinition {
  return { ...defineFunction(2, 2, bind, ([a, b]) => `(${a} ${symbol} ${b})`), isInfix: true };
}
