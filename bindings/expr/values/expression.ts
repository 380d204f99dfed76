import { CinderError } from '../../base/cinder-error.js';
import type { Cell } from '../../types/data-type.js';
import { isScalar, type SqlType } from '../../types/sql-type.js';
import { counted } from './held-text.js';
import { type Sweep, sweepEach } from './sweep.js';

/** A cell, except that a boolean is 0 or 1, a date or timestamp is milliseconds, and a decimal is a `Whole`. */
export type Value = Exclude<Cell, boolean | Date>;

/** Takes the values of the columns that the whole expression reads. */
export type Evaluate = (row: readonly Value[]) => Value;

/** A part of a statement, compiled for columns of known types. */
export interface Expression {
  readonly type: SqlType;
  readonly evaluate: Evaluate;
  readonly sweep?: Sweep;
  readonly isConstant?: boolean;
  /** Beside a decimal, an integer that is written out counts for only the digits that it has. */
  readonly isLiteral?: boolean;
  /** Writes it from its operands' texts, where their types have made Spark rewrite it. */
  readonly rewrite?: (texts: string[]) => string;
}

/** Takes values that are not null. Their SQL types, which the compiler cannot see, decide their JS types. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Compute = (...values: any[]) => Value | boolean;

export function toValue(cell: Cell): Value {
  return typeof cell === 'boolean' || cell instanceof Date ? Number(cell) : cell;
}

export const isSweepable = (type: SqlType): boolean => type !== 'string' && isScalar(type);

export function constant(type: SqlType, value: Value): Expression {
  const swept = typeof value === 'number' ? value : NaN;
  const sweep: Sweep = (out) => out.fill(swept);
  return { type, evaluate: () => value, sweep: isSweepable(type) ? sweep : undefined, isConstant: true };
}

/** An expression of `operands`. If they are all constant, it is worked out now. */
export function derived(
  type: SqlType,
  operands: readonly Expression[],
  compute: Evaluate,
  sweep?: Sweep,
): Expression {
  const evaluate = isSweepable(type) ? compute : counted(compute);
  try {
    if (operands.every((operand) => operand.isConstant)) return constant(type, evaluate([]));
  } catch (error) {
    // It may be in a branch that no row takes.
    if (!(error instanceof CinderError)) throw error;
  }
  return { type, evaluate, sweep: isSweepable(type) ? sweep : undefined };
}

function untilNull(operands: readonly Expression[], compute: Compute): Evaluate {
  const [first, second] = operands.map((operand) => operand.evaluate);
  const settle = (result: Value | boolean): Value => (typeof result === 'boolean' ? Number(result) : result);
  if (operands.length === 1 || operands.length === 2) {
    return (row) => {
      const a = first(row);
      if (a === null) return null;
      const b = second?.(row);
      return b === null ? null : settle(compute(a, b));
    };
  }
  return (row) => {
    const values: Value[] = [];
    for (const operand of operands) {
      const value = operand.evaluate(row);
      if (value === null) return null;
      values.push(value);
    }
    return settle(compute(...values));
  };
}

/** SQL's usual rule: null as soon as an operand is. There must be few operands. */
export function strict(
  type: SqlType,
  operands: readonly Expression[],
  compute: Compute,
  sweep = sweepEach(operands, compute),
): Expression {
  return derived(type, operands, untilNull(operands, compute), sweep);
}

/** Null where an operation fails on a value, as in TRY_CAST. A failure inside an operand is still an error. */
export function orNull(
  operands: readonly Expression[],
  build: (operands: Expression[]) => Expression,
): Expression {
  const guarded = build(
    operands.map((operand, i) => ({
      ...operand,
      evaluate: operand.isConstant ? operand.evaluate : (row) => row[i],
    })),
  );
  const attempt: Compute = (...values) => {
    try {
      return guarded.evaluate(values);
    } catch (error) {
      if (error instanceof CinderError && error.code === 'INVALID_VALUE') return null;
      throw error;
    }
  };
  return strict(guarded.type, operands, attempt, guarded.sweep);
}
