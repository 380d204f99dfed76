import { CinderError, within } from '../../../base/errors.js';
import { MAX_INT } from '../../../base/limits.js';
import { flag, integerIn, listOf, nullable } from '../../../base/validation.js';
import { asNumbers, type NumberColumn } from '../../../columns/number-column.js';
import { learner } from '../../../exec/fit/learner.js';
import type { Planner } from '../../../plan/planner.js';
import { checkNoNull } from '../../../plan/step.js';
import { accumulate, type Accumulator, mapResult } from '../../../stats/accumulator.js';
import { type Field, isIndex, notAnIndex } from '../../../types/field.js';
import { checkOneEach, columnPairs, severalColumns } from '../../stage/column-pairs.js';
import { estimator, model } from '../../stage/define.js';
import { onEachColumn } from '../../stage/learners.js';
import type { Learning } from '../../stage/learning-estimator.js';
import { columnName, optional, outputName, withDefault } from '../../stage/param.js';
import { errorOrKeep, INDICES } from './nominal.js';
import { declaredCategories, deriveOneHot } from './one-hot.js';

const params = {
  /** The column of category indices. */
  inputCol: optional(columnName),
  /** The column of sparse vectors. */
  outputCol: outputName(),
  ...severalColumns,
  /** Whether the last category has no slot, so that it is a vector of zeros. */
  dropLast: withDefault(flag, true),
  /** For an index outside the categories: fail, or use an extra, last category. A null stays null. */
  handleInvalid: errorOrKeep(),
};

/** With the extra category, a vector's size must still be an `int`. */
const MAX_CATEGORIES = MAX_INT - 1;

/** A size is null in Spark 2's OneHotEncoder, which is never fitted and counts its input's categories each time. */
const learnt = { categorySizes: listOf(nullable(integerIn(0, MAX_CATEGORIES))) };

/** A fitted OneHotEncoder. */
export class OneHotEncoderModel extends model({ name: 'OneHotEncoderModel', params, learnt }) {
  /** The number of categories in each input column. It is empty if Spark 2 saved the stage and nothing shows it. */
  get categorySizes(): readonly number[] {
    return Object.freeze(this.learnt.categorySizes.filter((size) => size !== null));
  }

  protected override plan(planner: Planner): void {
    const { dropLast, handleInvalid } = this.params;
    const keepsInvalid = handleInvalid === 'keep';
    const pairs = columnPairs(this);
    checkOneEach('categorySizes', this.learnt.categorySizes, pairs.length);
    const inputs = pairs.map(({ inputCol }) => planner.numbers(planner.input(inputCol, INDICES)));
    this.learnt.categorySizes.forEach((size, i) => {
      const categories =
        size ?? within({ column: inputs[i].name }, () => countCategories(planner, inputs[i]));
      if (categories === 0 && dropLast && !keepsInvalid) {
        const reason = "It has no category to drop. Fit again, or set handleInvalid to 'keep'.";
        throw new CinderError('INVALID_VALUE', reason, { column: inputs[i].name });
      }
      const encoding = { categories, dropLast, keepsInvalid, ignoresExcess: size === null };
      planner.add(deriveOneHot(planner, inputs[i], pairs[i].outputCol, encoding));
    });
  }
}

function countCategories(planner: Planner, input: Field): number {
  const declared = declaredCategories(input);
  if (declared !== undefined) return declared;
  const column = planner.givenColumn(input.name);
  if (column) return accumulate(categoriesUsed(), asNumbers(column));
  const reason =
    "Spark 2's OneHotEncoder saved no number of categories, and only a whole table that holds this column shows it. Put a fitted OneHotEncoder in this stage's place.";
  throw new CinderError('UNSUPPORTED', reason);
}

/** One more than the largest index. */
function categoriesUsed(): Accumulator<NumberColumn, number> {
  let largest = 0;
  return {
    add(column) {
      checkNoNull(column);
      const { values } = column;
      for (let row = 0; row < values.length; row++) {
        if (!isIndex(values[row], MAX_CATEGORIES)) throw notAnIndex(values[row], MAX_CATEGORIES, { row });
        if (values[row] > largest) largest = values[row];
      }
    },
    finish: () => largest + 1,
  };
}

/**
 * Turns a category index into a vector with a single 1. The categories are those that an earlier stage
 * declared, as StringIndexer and Bucketizer do, or else 0 up to the largest index.
 */
export class OneHotEncoder extends estimator({ name: 'OneHotEncoder', params, model: OneHotEncoderModel }) {
  override learn(planner: Planner): Learning<typeof learnt> {
    const pairs = columnPairs(this);
    const fields = pairs.map(({ inputCol }) => planner.numbers(planner.input(inputCol, INDICES)));
    const inputs = fields.filter((field) => declaredCategories(field) === undefined);
    return learner({
      inputs,
      outputs: pairs.map(({ outputCol }) => outputCol),
      accumulator: mapResult(onEachColumn(inputs, categoriesUsed), (counts) => ({
        categorySizes: fields.map((field) => declaredCategories(field) ?? counts.shift()!),
      })),
    });
  }
}
