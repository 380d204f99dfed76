// The fast way through a table: tight loops over a block of doubles. A sweep knows nothing of nulls or
// errors. It writes NaN for any row that is not plain, and such rows are then evaluated one by one.
import { CinderError } from '../../base/cinder-error.js';
import type { NumberColumn } from '../../columns/number-column.js';

export const BLOCK_ROWS = 1024;

export interface Block {
  readonly columns: readonly NumberColumn[];
  readonly start: number;
  /** Arrays of `BLOCK_ROWS` that are free to be written. */
  readonly spares: Float64Array[];
}

export type Sweep = (out: Float64Array, block: Block) => unknown;

/** Writes its results over `a`. */
export type Loop = (a: Float64Array, b: Float64Array) => void;

type Operands = readonly { readonly sweep?: Sweep }[];

export function sweepColumn(slot: number): Sweep {
  return (out, { columns, start }) => {
    const { values, validity } = columns[slot];
    out.set(values.subarray(start, start + BLOCK_ROWS));
    out.fill(NaN, values.length - start);
    if (validity) for (let i = 0; i < BLOCK_ROWS; i++) if (validity[start + i] === 0) out[i] = NaN;
  };
}

function intoSpare(sweep: Sweep, block: Block): Float64Array {
  const spare = block.spares.pop() ?? new Float64Array(BLOCK_ROWS);
  sweep(spare, block);
  return spare;
}

/** Runs a loop on one or two operands, if they can be swept. */
export function sweepWith(operands: Operands, loop: Loop): Sweep | undefined {
  const [first, second] = operands.map((operand) => operand.sweep);
  if (!first || operands.length !== (second ? 2 : 1)) return undefined;
  return (out, block) => {
    first(out, block);
    if (!second) return loop(out, out);
    const other = intoSpare(second, block);
    loop(out, other);
    block.spares.push(other);
  };
}

/** For an operation that has no loop of its own. */
export function sweepEach(
  operands: Operands,
  compute: (a: number, b?: number) => unknown,
): Sweep | undefined {
  const isBinary = operands.length === 2;
  return sweepWith(operands, (a, b) => {
    let i = 0;
    try {
      for (; i < BLOCK_ROWS; i++) {
        const result = Number.isNaN(a[i] + b[i]) ? null : compute(a[i], isBinary ? b[i] : undefined);
        a[i] = typeof result === 'number' || typeof result === 'boolean' ? Number(result) : NaN;
      }
    } catch (error) {
      if (!(error instanceof CinderError)) throw error;
      a.fill(NaN, i);
    }
  });
}

/** Keeps the whole numbers that are in a range and that a double holds exactly. */
export function sweepWithin(
  sweep: Sweep | undefined,
  range: readonly (number | bigint)[],
): Sweep | undefined {
  const least = Math.max(Number(range[0]), Number.MIN_SAFE_INTEGER);
  const greatest = Math.min(Number(range[1]), Number.MAX_SAFE_INTEGER);
  return sweepWith([{ sweep }], (a) => {
    for (let i = 0; i < BLOCK_ROWS; i++) a[i] = a[i] >= least && a[i] <= greatest ? a[i] + 0 : NaN;
  });
}

export function sweepIf(operands: Operands): Sweep | undefined {
  const [condition, then, otherwise] = operands.map((operand) => operand.sweep);
  if (!condition || !then || !otherwise) return undefined;
  return (out, block) => {
    otherwise(out, block);
    const [holds, other] = [intoSpare(condition, block), intoSpare(then, block)];
    for (let i = 0; i < BLOCK_ROWS; i++) if (holds[i] !== 0) out[i] = holds[i] * other[i];
    block.spares.push(holds, other);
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
