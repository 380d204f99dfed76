import { CinderError } from '../../../base/errors.js';
import { formatDouble } from '../../../base/format-number.js';
import { checkDescribed } from '../../../base/limits.js';
import { allocate } from '../../../base/typed-arrays.js';
import { integerIn, listOf, nullable } from '../../../base/validation.js';
import { NumberColumn } from '../../../columns/number-column.js';
import type { VectorColumn } from '../../../columns/vector-column.js';
import { forEachEntry } from '../../../columns/vector-rows.js';
import { withValues } from '../../../linalg/slot-maps.js';
import { rowsOfSize, type VectorMap } from '../../../linalg/vector-map.js';
import type { Input } from '../../../plan/accepted.js';
import type { Planner } from '../../../plan/planner.js';
import { mapVectors } from '../../../plan/vector-steps.js';
import { mapResult } from '../../../stats/accumulator.js';
import { categoryList, positionIn, SlotValues } from '../../../stats/slot-values.js';
import { type Attribute, describeSlots, type Field } from '../../../types/field.js';
import { estimator, model } from '../../stage/define.js';
import { vectorLearner } from '../../stage/learners.js';
import type { Learning } from '../../stage/learning-estimator.js';
import { columnName, invalidHandling, outputName, required, withDefault } from '../../stage/param.js';
import { compressVector, isCompressedInSpark, storedAsInSpark } from '../vectors/spark-storage.js';
import { UNKNOWN_LABEL } from './labels.js';

const params = {
  /** The vector column to index. */
  inputCol: required(columnName),
  /** The column of vectors whose categorical slots hold indices. */
  outputCol: outputName(),
  /** A slot with more distinct values than this is continuous, and is left as it is. */
  maxCategories: withDefault(integerIn(2), 20),
  /** For a value that training did not see in a categorical slot: fail, drop the row, or use an extra index. */
  handleInvalid: invalidHandling(),
};

const learnt = {
  /** For each slot: its values in the order of their indices, or null if it is continuous. */
  categories: listOf(nullable(categoryList)),
};

function slotAttribute(values: readonly number[] | null, keeps: boolean, before?: Attribute): Attribute {
  if (!values) return before ?? { kind: 'numeric' };
  const labels = values.map(formatDouble);
  if (keeps) labels.push(UNKNOWN_LABEL);
  return { kind: labels.length === 2 && !keeps ? 'binary' : 'nominal', name: before?.name, labels };
}

/** A fitted VectorIndexer. */
export class VectorIndexerModel extends model({ name: 'VectorIndexerModel', params, learnt }) {
  /** The size of the vectors. */
  get numFeatures(): number {
    return this.learnt.categories.length;
  }

  /** For each categorical slot, the index of each of its values. Each call makes a new copy. */
  get categoryMaps(): ReadonlyMap<number, ReadonlyMap<number, number>> {
    checkDescribed(this.numFeatures);
    const maps = new Map<number, Map<number, number>>();
    this.learnt.categories.forEach((values, slot) => {
      if (values) maps.set(slot, new Map(values.map((value, index) => [value, index])));
    });
    return maps;
  }

  /** A lone vector cannot be skipped, so there 'skip' fails as 'error' does. */
  override vectorMap(): VectorMap {
    const map = this.#storedEntriesMap();
    if (!isCompressedInSpark(this.inputSchema[0])) return map;
    return { inputSize: map.inputSize, row: (vector) => map.row(compressVector(vector)) };
  }

  #storedEntriesMap(): VectorMap {
    const { categories } = this.learnt;
    const keeps = this.params.handleInvalid === 'keep';
    const indexOf = (slot: number, value: number, row?: number): number => {
      const values = categories[slot];
      if (values === null) return value;
      const index = positionIn(values, value);
      if (index >= 0 || keeps) return index < 0 ? values.length : index;
      const reason = `Slot ${slot} holds ${formatDouble(value)}, which training did not see there. Set handleInvalid to 'keep', or to 'skip' for tables and rows, or lower maxCategories.`;
      throw new CinderError('INVALID_VALUE', reason, { row });
    };
    return {
      inputSize: categories.length,
      row(vector) {
        const indexed = vector.values.map((value, i) => indexOf(vector.indices?.[i] ?? i, value));
        return withValues(vector, indexed);
      },
      column(matrix) {
        const values = allocate(Float64Array, matrix.values.length);
        forEachEntry(
          matrix,
          (row, slot, entry) => (values[entry] = indexOf(slot, matrix.values[entry], row)),
        );
        return { ...matrix, values };
      },
    };
  }

  protected override plan(planner: Planner): void {
    const { inputCol, outputCol, handleInvalid } = this.params;
    const input = storedAsInSpark(planner, planner.vectors(inputCol));
    if (handleInvalid === 'skip') this.#skipUnseen(planner, input);
    // Reading the slots now puts them in the input schema, so that a row is stored as the table was.
    const before = input.slots?.();
    const slots: Field['slots'] = () =>
      describeSlots(this.numFeatures, (slot) =>
        slotAttribute(this.learnt.categories[slot], handleInvalid === 'keep', before?.[slot]),
      );
    const size = this.numFeatures;
    const field: Field = { name: outputCol, type: 'vector', size, slots, keepsStorage: true };
    planner.add(mapVectors(planner, input, field, this.#storedEntriesMap()));
  }

  #skipUnseen(planner: Planner, input: Input<VectorColumn>): void {
    const { categories } = this.learnt;
    const isSeen = (slot: number, value: number): boolean => {
      const values = categories[slot];
      return !values || positionIn(values, value) >= 0;
    };
    planner.filter([input], {
      // A null or a wrong size is kept, for the next step to refuse.
      row: ([vector]) =>
        vector?.size !== categories.length ||
        vector.values.every((value, i) => isSeen(vector.indices?.[i] ?? i, value)),
      column([column]) {
        if (column.validity) return undefined;
        const matrix = rowsOfSize(column, categories.length);
        const kept = new Uint8Array(matrix.rows).fill(1);
        forEachEntry(matrix, (row, slot, entry) => (kept[row] &= Number(isSeen(slot, matrix.values[entry]))));
        return new NumberColumn('boolean', kept);
      },
    });
  }
}

/** Finds the slots of a vector that have few distinct values, and replaces those values with indices. */
export class VectorIndexer extends estimator({
  name: 'VectorIndexer',
  params,
  model: VectorIndexerModel,
  spark: 'feature',
}) {
  override learn(planner: Planner): Learning<typeof learnt> {
    const { maxCategories, handleInvalid } = this.params;
    const fit = vectorLearner(planner, this.params, (size) =>
      mapResult(new SlotValues(size, maxCategories), (categories) => ({ categories })),
    );
    return { ...fit, drops: handleInvalid === 'skip' ? 'others' : undefined };
  }
}
