// Runs a plan's steps on one row, whose cells lie in an array of registers.
import { locate } from '../../base/errors.js';
import type { RunContext } from '../../columns/scalar-function.js';
import { dotProducts } from '../../linalg/dot-map.js';
import { oneHotVector } from '../../linalg/one-hot.js';
import { affineVector, scaleVector } from '../../linalg/slot-maps.js';
import { convertVector } from '../../linalg/vector-map.js';
import { type Operation, placeOf, type Step } from '../../plan/step.js';
import type { Cell } from '../../types/data-type.js';
import type { Vector } from '../../types/vector.js';

const MAX_SHARED_VECTORS = 4096;

/** Steps differ in shape, so what a row needs of one is copied to an object that is monomorphic. */
export interface Instruction {
  readonly step: Step;
  readonly kind: Operation['kind'] | undefined;
  readonly operation: Operation | undefined;
  readonly from: readonly number[];
  /** -1 for a filter. */
  readonly to: number;
  /** For a one-hot step whose output is only assembled: each category's vector, which all rows share. */
  readonly shared: Vector[] | undefined;
}

export function instructionOf(
  step: Step,
  from: readonly number[],
  to: number,
  shared?: Vector[],
): Instruction {
  return { step, kind: step.operation?.kind, operation: step.operation, from, to, shared };
}

type Of<Kind> = Extract<Operation, { kind: Kind }>;

/** The result for a usual value, with no array of cells and no call of a closure; otherwise `undefined`. */
function applyOperation({ kind, operation, shared }: Instruction, value: Cell): Cell | undefined {
  const vector = value as Vector;
  switch (kind) {
    case 'toDouble':
      return typeof value === 'number' ? value : undefined;
    case 'lookup':
      return (operation as Of<'lookup'>).indices.get(value as string);
    case 'oneHot': {
      const { categories, size } = operation as Of<'oneHot'>;
      const index = value as number;
      if (!(index >= 0 && index < categories)) return undefined;
      return shared ? (shared[index | 0] ??= oneHotVector(index | 0, size)) : oneHotVector(index | 0, size);
    }
    case 'convert': {
      const { convert, size } = operation as Of<'convert'>;
      return convertVector(vector, convert, size);
    }
    case 'scale': {
      const { factors } = operation as Of<'scale'>;
      return vector.size === factors.length ? scaleVector(vector, factors) : undefined;
    }
    case 'affine': {
      const { affine } = operation as Of<'affine'>;
      return vector.size === affine.scale.length && !vector.indices
        ? affineVector(vector, affine)
        : undefined;
    }
    case 'dot': {
      const { weights, offsets } = operation as Of<'dot'>;
      return vector.size * offsets.length === weights.length
        ? dotProducts(vector, weights, offsets)
        : undefined;
    }
  }
}

/** A new array, since each value that is put in an old one passes the garbage collector's write barrier. */
function gatherCells(registers: readonly Cell[], from: readonly number[]): Cell[] {
  const cells = new Array<Cell>(from.length);
  for (let i = 0; i < from.length; i++) cells[i] = registers[from[i]];
  return cells;
}

/** Gives false if a filter drops the row. */
export function runInstructions(
  instructions: readonly Instruction[],
  registers: Cell[],
  context: RunContext,
): boolean {
  let at = 0;
  try {
    for (; at < instructions.length; at++) {
      const instruction = instructions[at];
      const { step, kind, from, to } = instruction;
      const value = kind === undefined ? null : registers[from[0]];
      const usual = value === null ? undefined : applyOperation(instruction, value);
      const result = usual ?? step.row(gatherCells(registers, from), context);
      if (to >= 0) registers[to] = result;
      else if (!result) return false;
    }
  } catch (error) {
    throw locate(error, placeOf(instructions[at].step));
  }
  return true;
}

/** The same with less to do for each row. `outputs` are the registers that end up in the result. */
export function optimized(instructions: readonly Instruction[], outputs: ReadonlySet<number>): Instruction[] {
  const sources = new Map<number, number>();
  // Any step but the assembler may pass a vector's arrays on, to a user who may change them.
  const exposed = new Set([
    ...outputs,
    ...instructions.flatMap(({ kind, from }) => (kind === 'assemble' ? [] : from)),
  ]);
  return instructions.flatMap(({ step, operation, from: given, to }) => {
    const from = given.map((register) => sources.get(register) ?? register);
    // A JS number is a double already, so the cast's users read its input.
    if (operation?.kind === 'toDouble' && ['double', 'float', 'int'].includes(step.inputs[0].type)) {
      sources.set(to, from[0]);
      return [];
    }
    const shares =
      operation?.kind === 'oneHot' && !exposed.has(to) && operation.categories <= MAX_SHARED_VECTORS;
    return instructionOf(step, from, to, shares ? new Array(operation.categories) : undefined);
  });
}
