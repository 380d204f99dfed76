import { checkAllocation } from '../../../base/limits.js';
import { allocate, type SparseRows } from '../../../base/typed-arrays.js';
import { integerIn, listOf } from '../../../base/validation.js';
import type { Column } from '../../../columns/column.js';
import { dictionaryOf } from '../../../columns/dictionary.js';
import { asNumbers } from '../../../columns/number-column.js';
import { VectorColumn } from '../../../columns/vector-column.js';
import type { Accepted } from '../../../plan/accepted.js';
import type { Planner } from '../../../plan/planner.js';
import { type Cell, isNumeric } from '../../../types/data-type.js';
import { withExponent } from '../../../types/decimal.js';
import type { Field } from '../../../types/field.js';
import { formatterIn } from '../../../types/logical-type.js';
import { hashString, indexOfHash } from '../../../types/spark-hash.js';
import { SparseVector } from '../../../types/vector.js';
import { transformer } from '../../stage/define.js';
import { columnName, optional, outputName, required, withDefault } from '../../stage/param.js';
import { sumBySlot } from './sum-by-slot.js';

const params = {
  /** The numeric, boolean and string columns to hash. A null adds nothing. */
  inputCols: required(listOf(columnName)),
  /** The column of sparse vectors. */
  outputCol: outputName(),
  /** The vector size. A power of two spreads features most evenly. */
  numFeatures: withDefault(integerIn(1), 262144),
  /** Those of the numeric `inputCols` whose values are categories, as strings and booleans always are. */
  categoricalCols: optional(listOf(columnName)),
};

const HASHABLE: Accepted = {
  expected: 'numeric, boolean or a string',
  usual: 'string',
  includes: (type) => isNumeric(type) || type === 'boolean' || type === 'string',
};

/** A number adds its value at the slot of its column's name. A category adds 1 at that of `name=value`. */
interface Feature {
  /** As `inputCols` spells it. */
  readonly name: string;
  readonly field: Field;
  /** Only a number has one. */
  readonly slot?: number;
  /** Only a category has one. */
  readonly format?: (cell: Cell) => string;
}

const slotOf = (text: string, size: number): number => indexOfHash(hashString(text), size);

/** Spark hashes the text that Java gives a value, and not that of a cast. */
function categoryOf({ name, field }: Feature): Feature {
  const format = formatterIn(field);
  return { name, field, format: field.logicalType ? (cell) => withExponent(format(cell)) : format };
}

function hashColumns(features: readonly Feature[], columns: readonly Column[], size: number): SparseRows {
  const rows = columns[0].length;
  // A column may be listed many times.
  checkAllocation('The hashed features', 12 * rows * columns.length, 12 * rows * new Set(columns).size);
  const parts = features.map(({ name, slot, format }, i) => {
    const { validity } = columns[i];
    if (slot !== undefined) return { validity, slot, numbers: asNumbers(columns[i]).toDoubles() };
    const { labels, codes } = dictionaryOf(columns[i], format!);
    const slotOfCode = labels.map((label) => slotOf(`${name}=${label}`, size));
    return { validity, codes, slotOfCode };
  });
  const offsets = allocate(Uint32Array, rows + 1);
  // A row's entries are all written before they are summed.
  const indices = allocate(Int32Array, rows * Math.min(parts.length, size) + parts.length);
  const values = allocate(Float64Array, indices.length);
  let end = 0;
  for (let row = 0; row < rows; row++) {
    for (const { validity, slot, codes, slotOfCode, numbers } of parts) {
      if (validity?.[row] === 0) continue;
      indices[end] = codes ? slotOfCode[codes[row]] : slot;
      values[end++] = numbers ? numbers[row] : 1;
    }
    offsets[row + 1] = end = sumBySlot(indices, values, offsets[row], end);
  }
  return { rows, size, offsets, indices: indices.subarray(0, end), values: values.subarray(0, end) };
}

/** Hashes columns of numbers and categories into one sparse vector, with no fit. */
export class FeatureHasher extends transformer({ name: 'FeatureHasher', params, spark: 'feature' }) {
  protected override plan(planner: Planner): void {
    const { outputCol, numFeatures: size } = this.params;
    const features = this.#features(planner);
    const declared: Field = { name: outputCol, type: 'vector', size };
    const inputs = features.map(({ field }) => field);
    const output = planner.derive(inputs, declared, {
      row(cells) {
        const [slots, values]: number[][] = [[], []];
        features.forEach(({ name, slot, format }, i) => {
          if (cells[i] === null) return;
          slots.push(slot ?? slotOf(`${name}=${format!(cells[i])}`, size));
          values.push(slot === undefined ? 1 : Number(cells[i]));
        });
        const end = sumBySlot(slots, values, 0, slots.length);
        if (end < slots.length) slots.length = values.length = end;
        return new SparseVector(size, slots, values);
      },
      column: (columns) =>
        columns.length > 0 ? new VectorColumn(hashColumns(features, columns, size)) : undefined,
    });
    planner.add(output);
  }

  /** Numbers come first, and in the order of their slots, so that most entries are added at the end. */
  #features(planner: Planner): Feature[] {
    const { inputCols, categoricalCols, numFeatures } = this.params;
    const listed = inputCols.map((name) => ({ name, field: planner.input(name, HASHABLE) }));
    const distinct = [...new Map(listed.map((feature) => [feature.name, feature])).values()];
    const marked = new Set(categoricalCols);
    const isNumber = ({ name, field }: Feature): boolean => isNumeric(field.type) && !marked.has(name);
    const numbers = distinct
      .filter(isNumber)
      .map(({ name, field }) => ({ name, field: planner.numbers(field), slot: slotOf(name, numFeatures) }));
    // Spark counts a category that is listed twice as 2, unless categoricalCols is set.
    const categories = (categoricalCols ? distinct : listed).filter((feature) => !isNumber(feature));
    return [...numbers.sort((a, b) => a.slot - b.slot), ...categories.map(categoryOf)];
  }
}
