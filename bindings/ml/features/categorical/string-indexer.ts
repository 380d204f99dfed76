import { CinderError, within } from '../../../base/errors.js';
import { check, listOf } from '../../../base/validation.js';
import { learner } from '../../../exec/fit/learner.js';
import type { Planner } from '../../../plan/planner.js';
import { mapResult } from '../../../stats/accumulator.js';
import { orderedLabels } from '../../../stats/label-counts.js';
import { checkOneEach, columnPairs, severalColumns } from '../../stage/column-pairs.js';
import { estimator, model } from '../../stage/define.js';
import { onEachColumn } from '../../stage/learners.js';
import type { Learning } from '../../stage/learning-estimator.js';
import { columnName, invalidHandling, optional, outputName, type Settings } from '../../stage/param.js';
import type { StageClass } from '../../stage/stage.js';
import { LabelIndex, labelList, labelOrder, LABELS } from './labels.js';

const params = {
  /** The string or numeric column to index. A number's label is its text, such as `1.0` for a double. */
  inputCol: optional(columnName),
  /** The column of indices, counted from 0. */
  outputCol: outputName(),
  ...severalColumns,
  /** For a null or a label that training did not see: fail, drop the row, or use an extra index. */
  handleInvalid: invalidHandling(),
  /** Which label gets index 0. Text is ordered by code point, and equally frequent labels ascend. */
  stringOrderType: labelOrder(),
};

const learnt = { labelsArray: listOf(labelList) };

/** A fitted StringIndexer. It passes over an input column that is absent, unless it is to skip rows. */
export class StringIndexerModel extends model({ name: 'StringIndexerModel', params, learnt }) {
  /** A model for one column that gives these labels the indices 0, 1, 2…, with no fit. */
  static fromLabels(labels: readonly string[], settings?: Settings<typeof params>): StringIndexerModel {
    const checked = within({ source: 'StringIndexerModel' }, () => check('labels', labels, labelList));
    return StringIndexerModel.fromArraysOfLabels([checked], settings);
  }

  /** `fromLabels` for several columns, with an array of labels for each of `inputCols`. */
  static fromArraysOfLabels(
    arrayOfLabels: readonly (readonly string[])[],
    settings?: Settings<typeof params>,
  ): StringIndexerModel {
    const labelsArray = within({ source: 'StringIndexerModel' }, () =>
      check('arrayOfLabels', arrayOfLabels, learnt.labelsArray),
    );
    const ModelClass = StringIndexerModel as unknown as StageClass<StringIndexerModel>;
    return new ModelClass(settings, { learnt: { labelsArray } });
  }

  /** For each input column, its labels in the order of their indices. */
  get labelsArray(): readonly (readonly string[])[] {
    return this.learnt.labelsArray;
  }

  /** The labels in the order of their indices, in a model of one column. */
  get labels(): readonly string[] {
    if (this.labelsArray.length === 1) return this.labelsArray[0];
    const reason = `labels is for a model of one column, but this has ${this.labelsArray.length}. Use labelsArray.`;
    throw new CinderError('UNSUPPORTED', reason, { source: this.kind.name });
  }

  protected override plan(planner: Planner): void {
    const { handleInvalid } = this.params;
    const pairs = columnPairs(this);
    checkOneEach('labelsArray', this.labelsArray, pairs.length);
    const indexes = this.once('indexes', () =>
      this.labelsArray.map((labels) => new LabelIndex(labels, this.isUntyped)),
    );
    const outputs = pairs.flatMap(({ inputCol, outputCol }, i) => {
      // A pipeline that indexes its target must still serve rows that have none.
      if (handleInvalid !== 'skip' && planner.find(inputCol) === undefined) return [];
      const input = planner.input(inputCol, indexes[i].accepted);
      return indexes[i].derive(planner, input, outputCol, handleInvalid);
    });
    for (const output of outputs) planner.add(output);
  }
}

/** Replaces each label with an index. By default the most frequent gets 0. */
export class StringIndexer extends estimator({
  name: 'StringIndexer',
  params,
  model: StringIndexerModel,
  spark: 'feature',
}) {
  override learn(planner: Planner): Learning<typeof learnt> {
    const { handleInvalid, stringOrderType } = this.params;
    const pairs = columnPairs(this);
    const inputs = pairs.map(({ inputCol }) => planner.input(inputCol, LABELS));
    const labels = onEachColumn(inputs, (i) => orderedLabels(inputs[i], stringOrderType));
    return learner({
      inputs,
      outputs: pairs.map(({ outputCol }) => outputCol),
      drops: handleInvalid === 'skip' ? 'missing' : undefined,
      accumulator: mapResult(labels, (labelsArray) => ({ labelsArray })),
    });
  }
}
