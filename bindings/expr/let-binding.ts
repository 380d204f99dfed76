import type { SqlValue } from '../types/cast.js';
import type { BoundExpr, Evaluate } from './bound.js';
import { textBytesOf } from './text-budget.js';
import type { Vectorized } from './vectorized.js';

/**
 * Binds each body to the value of the one before, which is evaluated once. A body may use that value often at no more
 * cost, and any number of bodies are no deeper than one.
 */
export function letBinding(
  first: BoundExpr,
  bodies: readonly ((variable: BoundExpr) => BoundExpr)[],
): BoundExpr {
  let value: SqlValue = null;
  let failure: unknown;
  let buffer: Float64Array;
  const variable: Required<Pick<BoundExpr, 'row' | 'column'>> = {
    row() {
      // An error counts only if the value is asked for, which it is not in `x / NULL`.
      if (failure) throw failure;
      return value;
    },
    column(block) {
      const copy = block.takeBuffer();
      copy.set(buffer);
      return copy;
    },
  };
  let earlier: BoundExpr[] = [];
  let last = first;
  for (const body of bodies) {
    if (last.isConstant) [earlier, last] = [[], body(last)];
    else {
      earlier.push(last);
      last = body({ type: last.type, row: variable.row, column: last.column && variable.column });
    }
  }
  if (last.isConstant || earlier.length === 0) return last;
  const row: Evaluate = (values, context) => {
    const before = context.textBytes;
    for (const part of earlier) {
      try {
        value = part.row(values, context);
        failure = undefined;
        context.textBytes = before + textBytesOf(value);
      } catch (error) {
        failure = error;
      }
    }
    const result = last.row(values, context);
    value = null;
    return result;
  };
  const parts = [...earlier, last];
  const column: Vectorized = (block) => {
    parts.forEach((part, i) => {
      const next = part.column!(block);
      if (i > 0) block.release(buffer);
      buffer = next;
    });
    return buffer;
  };
  return { type: last.type, row, column: parts.every((part) => part.column) ? column : undefined };
}
