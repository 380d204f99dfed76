import type { Expression, Value } from './expression.js';
import { bytesOf, held } from './held-text.js';
import { BLOCK_ROWS, type Sweep } from './sweep.js';

/**
 * Gives each step the result of the one before, worked out once. A step may use it often at no more cost, and any
 * number of steps are no deeper than one.
 */
export function inTurn(first: Expression, steps: readonly ((last: Expression) => Expression)[]): Expression {
  let value: Value = null;
  let failure: unknown;
  let swept: Float64Array;
  const readLast = (): Value => {
    // An error counts only if the value is asked for, which it is not in `x / NULL`.
    if (failure) throw failure;
    return value;
  };

  let earlier: Expression[] = [];
  let last = first;
  for (const step of steps) {
    if (last.isConstant) [earlier, last] = [[], step(last)];
    else {
      earlier.push(last);
      last = step({ type: last.type, evaluate: readLast, sweep: last.sweep && ((out) => out.set(swept)) });
    }
  }
  if (last.isConstant || earlier.length === 0) return last;

  const evaluate = (row: readonly Value[]): Value => {
    const before = held.bytes;
    for (const part of earlier) {
      try {
        value = part.evaluate(row);
        failure = undefined;
        held.bytes = before + bytesOf(value);
      } catch (error) {
        failure = error;
      }
    }
    const result = last.evaluate(row);
    value = null;
    return result;
  };
  const sweep: Sweep = (out, block) => {
    swept = block.spares.pop() ?? new Float64Array(BLOCK_ROWS);
    for (const part of earlier) {
      part.sweep!(out, block);
      swept.set(out);
    }
    last.sweep!(out, block);
    block.spares.push(swept);
  };
  return {
    type: last.type,
    evaluate,
    sweep: last.sweep && earlier.every((part) => part.sweep) ? sweep : undefined,
  };
}
