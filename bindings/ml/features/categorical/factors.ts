// An input of an Interaction as a vector, in which each nominal slot has become a slot for each category.
import { CinderError, within } from '../../../base/errors.js';
import { checkDescribed, checkSlotCount } from '../../../base/limits.js';
import { allocate } from '../../../base/typed-arrays.js';
import type { NumberColumn } from '../../../columns/number-column.js';
import { offsetsFor } from '../../../columns/storage.js';
import { VectorColumn } from '../../../columns/vector-column.js';
import { forEachEntry, rowStart } from '../../../columns/vector-rows.js';
import type { VectorMap } from '../../../linalg/vector-map.js';
import type { Input } from '../../../plan/accepted.js';
import type { Planner } from '../../../plan/planner.js';
import { mapVectors } from '../../../plan/vector-steps.js';
import { type Attribute, categoryCount, type Field, isIndex, notAnIndex } from '../../../types/field.js';
import { DenseVector, SparseVector } from '../../../types/vector.js';
import { storedAsInSpark } from '../vectors/spark-storage.js';
import { categoryNames } from './nominal.js';

/** Spark encodes neither a binary slot nor a nominal one with a single category. */
function widthOf(attribute: Attribute): number {
  const count = attribute.kind === 'nominal' ? categoryCount(attribute) : 1;
  if (count !== undefined) return Math.max(1, count);
  const reason =
    'A slot is nominal, but nothing says how many categories it has. Pass it through VectorIndexer first.';
  throw new CinderError('WRONG_TYPE', reason);
}

/** Entries that are not stored stay so, even where a nominal slot's 0 stands for its first category. */
function expansion(slots: readonly Attribute[]): VectorMap {
  const widths = slots.map(widthOf);
  const size = widths.reduce((total, width) => total + width, 0);
  checkSlotCount(size);
  const starts = offsetsFor(slots.length, (slot) => widths[slot]);
  const sizes = { inputSize: slots.length, outputSize: size };
  if (size === slots.length) return { ...sizes, row: (vector) => vector, column: (matrix) => matrix };
  const slotFor = (slot: number, value: number, row?: number): number => {
    if (widths[slot] === 1) return starts[slot];
    if (isIndex(value, widths[slot])) return starts[slot] + value;
    throw notAnIndex(value, widths[slot], { row });
  };
  return {
    ...sizes,
    row: ({ indices, values }) =>
      new SparseVector(
        size,
        values.map((value, i) => slotFor(indices?.[i] ?? i, value)),
        values.map((value, i) => (widths[indices?.[i] ?? i] === 1 ? value : 1)),
      ),
    column(matrix) {
      const { rows } = matrix;
      const indices = allocate(Int32Array, rowStart(matrix, rows));
      const values = allocate(Float64Array, indices.length);
      forEachEntry(matrix, (row, slot, entry) => {
        indices[entry] = slotFor(slot, matrix.values[entry], row);
        values[entry] = widths[slot] === 1 ? matrix.values[entry] : 1;
      });
      const offsets = matrix.indices ? matrix.offsets : offsetsFor(rows, () => matrix.size);
      return { rows, size, offsets, indices, values };
    },
  };
}

function expandedSlots(slots: readonly Attribute[], prefix: string): Attribute[] {
  return slots.flatMap((slot, i): Attribute | Attribute[] => {
    const name = prefix + (slot.name ?? i);
    if (slot.kind !== 'nominal') return { kind: 'numeric', name };
    return categoryNames(slot).map((label) => ({ kind: 'binary', name: `${name}_${label}` }));
  });
}

function asVectors(planner: Planner, input: Field): Input<VectorColumn> {
  if (input.type === 'vector') return storedAsInSpark(planner, input);
  const field: Field = { name: input.name, type: 'vector' };
  return planner.map<NumberColumn, VectorColumn>(planner.numbers(input), field, {
    row: (value) => new DenseVector([value]),
    column: (column) => new VectorColumn({ rows: column.length, size: 1, values: column.toDoubles() }),
  });
}

/** Plans a numeric or vector column as a factor, whose field has a size and slots. */
export function deriveFactor(planner: Planner, input: Field): Input<VectorColumn> {
  const { name, type, attribute } = input;
  const slots = type === 'vector' ? input.slots?.() : [{ kind: 'numeric' as const, name, ...attribute }];
  if (!slots) {
    const reason = 'Nothing says which of its slots are categories. Pass it through VectorAssembler first.';
    throw new CinderError('WRONG_TYPE', reason, { column: name });
  }
  const map = within({ column: name }, () => expansion(slots));
  const named = (): Attribute[] => {
    checkDescribed(map.outputSize!);
    return expandedSlots(slots, type === 'vector' ? `${name}_` : '');
  };
  const field: Field = { name, type: 'vector', size: map.outputSize, slots: named };
  return mapVectors(planner, asVectors(planner, input), field, map);
}
