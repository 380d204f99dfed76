// Vectorised evaluation: tight loops over a block of doubles. A loop knows nothing of nulls or errors. It writes NaN
// for any row that is not plain, and such rows are then evaluated one by one.
import { CinderError } from '../base/errors.js';
import type { NumberColumn } from '../columns/number-column.js';
import type { RunContext } from '../columns/scalar-function.js';
import type { ExactInt } from '../types/decimal.js';

export const BLOCK_ROWS = 1024;

/** The rows from `start` on, of the columns that an expression reads. */
export class Block {
  start = 0;
  private readonly scratch: Float64Array[] = [];

  constructor(
    readonly columns: readonly NumberColumn[],
    readonly context: RunContext,
  ) {}

  /** A scratch buffer of `BLOCK_ROWS`, which holds whatever was left in it. */
  takeBuffer(): Float64Array {
    return this.scratch.pop() ?? new Float64Array(BLOCK_ROWS);
  }

  release(...buffers: Float64Array[]): void {
    this.scratch.push(...buffers);
  }
}

/** Gives its results in a scratch buffer, which the caller may write over and must release. */
export type Vectorized = (block: Block) => Float64Array;

/** Writes its results over `a`. */
type Loop = (a: Float64Array, b: Float64Array, context: RunContext) => void;

type Operands = readonly { readonly column?: Vectorized }[];

export function readBlock(position: number): Vectorized {
  return (block) => {
    const { start } = block;
    const { values, validity } = block.columns[position];
    const out = block.takeBuffer();
    out.set(values.subarray(start, start + BLOCK_ROWS));
    out.fill(NaN, values.length - start);
    if (validity) for (let i = 0; i < BLOCK_ROWS; i++) if (validity[start + i] === 0) out[i] = NaN;
    return out;
  };
}

/** Runs a loop on one or two operands, if they are vectorised. */
export function vectorize(operands: Operands, loop: Loop): Vectorized | undefined {
  const [first, second] = operands.map((operand) => operand.column);
  if (!first || operands.length !== (second ? 2 : 1)) return undefined;
  return (block) => {
    const a = first(block);
    const b = second?.(block);
    loop(a, b ?? a, block.context);
    if (b) block.release(b);
    return a;
  };
}

/** For an operation that has no loop of its own. */
export function vectorizeEach(
  operands: Operands,
  compute: (this: RunContext, a: number, b?: number) => unknown,
): Vectorized | undefined {
  const isBinary = operands.length === 2;
  return vectorize(operands, (a, b, context) => {
    let i = 0;
    try {
      for (; i < BLOCK_ROWS; i++) {
        const result = Number.isNaN(a[i] + b[i])
          ? null
          : compute.call(context, a[i], isBinary ? b[i] : undefined);
        a[i] = typeof result === 'number' || typeof result === 'boolean' ? Number(result) : NaN;
      }
    } catch (error) {
      if (!(error instanceof CinderError)) throw error;
      a.fill(NaN, i);
    }
  });
}

/** Keeps the whole numbers that are in a range and that a double holds exactly. */
export function keepInRange(
  column: Vectorized | undefined,
  range: readonly ExactInt[],
): Vectorized | undefined {
  const least = Math.max(Number(range[0]), Number.MIN_SAFE_INTEGER);
  const greatest = Math.min(Number(range[1]), Number.MAX_SAFE_INTEGER);
  return vectorize([{ column }], (a) => {
    for (let i = 0; i < BLOCK_ROWS; i++) a[i] = a[i] >= least && a[i] <= greatest ? a[i] + 0 : NaN;
  });
}

export function vectorizeIf(operands: Operands): Vectorized | undefined {
  const [condition, then, otherwise] = operands.map((operand) => operand.column);
  if (!condition || !then || !otherwise) return undefined;
  return (block) => {
    const [out, holds, other] = [otherwise(block), condition(block), then(block)];
    for (let i = 0; i < BLOCK_ROWS; i++) if (holds[i] !== 0) out[i] = holds[i] * other[i];
    block.release(holds, other);
    return out;
  };
}

/** `holds` takes a number whose sign is the order of the two operands. */
export function comparing(holds: (order: number) => boolean): Loop {
  const results = Float64Array.of(NaN, +holds(-1), +holds(1), +holds(0));
  // Looking the result up leaves no branch to mispredict.
  return (a, b) => {
    for (let i = 0; i < BLOCK_ROWS; i++) a[i] = results[+(a[i] <= b[i]) + 2 * +(a[i] >= b[i])];
  };
}

export const LOOPS: Record<string, Loop> = {
  '+'(a, b) {
    for (let i = 0; i < BLOCK_ROWS; i++) a[i] += b[i];
  },
  '-'(a, b) {
    for (let i = 0; i < BLOCK_ROWS; i++) a[i] -= b[i];
  },
  '*'(a, b) {
    for (let i = 0; i < BLOCK_ROWS; i++) a[i] *= b[i];
  },
  '/'(a, b) {
    for (let i = 0; i < BLOCK_ROWS; i++) a[i] = b[i] === 0 ? NaN : a[i] / b[i];
  },
  or(a, b) {
    for (let i = 0; i < BLOCK_ROWS; i++) a[i] += b[i] - a[i] * b[i];
  },
};
