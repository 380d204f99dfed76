// An expression whose columns and types are known, so that it can be evaluated.
import { CinderError } from '../base/errors.js';
import { RunContext, type ScalarFunction } from '../columns/scalar-function.js';
import type { SqlValue } from '../types/cast.js';
import { isScalar, type SqlType } from '../types/data-type.js';
import { checkTextBytes, textBytesOf } from './text-budget.js';
import { type Block, type Vectorized, vectorizeEach } from './vectorized.js';

/** Takes the values of the columns that the whole expression reads. */
export type Evaluate = (values: readonly SqlValue[], context: RunContext) => SqlValue;

export interface BoundExpr extends ScalarFunction<readonly SqlValue[], SqlValue, Block, Float64Array> {
  readonly type: SqlType;
  readonly row: Evaluate;
  readonly column?: Vectorized;
  readonly isConstant?: boolean;
  /** Beside a decimal, an integer that is written out counts for only the digits that it has. */
  readonly isLiteral?: boolean;
  /** Writes it from its operands' texts, where their types or the mode have made Spark rewrite it. */
  readonly rewrite?: (texts: string[]) => string;
}

/**
 * Takes values that are not null. Their SQL types, which the compiler cannot see, decide their JS types. The context
 * is `this`, since the number of values varies.
 */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
export type Compute = (this: RunContext, ...values: any[]) => SqlValue | boolean;

export const fitsDouble = (type: SqlType): boolean => type !== 'string' && isScalar(type);

export function constant(type: SqlType, value: SqlValue): BoundExpr {
  const column: Vectorized = (block) => block.takeBuffer().fill(typeof value === 'number' ? value : NaN);
  return { type, row: () => value, column: fitsDouble(type) ? column : undefined, isConstant: true };
}

/** The value of an expression that reads no column. */
export const constantValue = (expr: BoundExpr): SqlValue => expr.row([], new RunContext());

/** Constant folding. An error waits for a row, since it may be in a branch that no row takes. */
export function fold(expr: BoundExpr, context: RunContext): BoundExpr {
  try {
    return constant(expr.type, expr.row([], context));
  } catch (error) {
    if (!(error instanceof CinderError)) throw error;
    return expr;
  }
}

/** A call that deals with nulls itself. */
export function boundCall(type: SqlType, row: Evaluate, column?: Vectorized): BoundExpr {
  if (fitsDouble(type)) return { type, row, column };
  return {
    type,
    row(values, context) {
      const before = context.textBytes;
      const value = row(values, context);
      // The result is counted in place of its operands.
      context.textBytes = before + textBytesOf(value);
      checkTextBytes(context, 0);
      return value;
    },
  };
}

function propagatingNull(operands: readonly BoundExpr[], compute: Compute): Evaluate {
  const [first, second] = operands.map((operand) => operand.row);
  const asValue = (result: SqlValue | boolean): SqlValue =>
    typeof result === 'boolean' ? Number(result) : result;
  if (operands.length === 1 || operands.length === 2) {
    return (values, context) => {
      const a = first(values, context);
      if (a === null) return null;
      const b = second?.(values, context);
      return b === null ? null : asValue(compute.call(context, a, b));
    };
  }
  return (values, context) => {
    const args: SqlValue[] = [];
    for (const operand of operands) {
      const value = operand.row(values, context);
      if (value === null) return null;
      args.push(value);
    }
    return asValue(compute.apply(context, args));
  };
}

/** SQL's usual rule: null as soon as an operand is. There must be few operands. */
export function strict(
  type: SqlType,
  operands: readonly BoundExpr[],
  compute: Compute,
  column = vectorizeEach(operands, compute),
): BoundExpr {
  return boundCall(type, propagatingNull(operands, compute), column);
}
