import { CinderError } from '../../../base/errors.js';
import { checkAllocation } from '../../../base/limits.js';
import { countUnits } from '../../../base/utf8.js';
import { listOf, text } from '../../../base/validation.js';
import { StringColumn } from '../../../columns/string-column.js';
import type { Planner } from '../../../plan/planner.js';
import { type Field, notAnIndex } from '../../../types/field.js';
import { transformer } from '../../stage/define.js';
import { columnName, optional, outputName, required } from '../../stage/param.js';

const params = {
  /** The column of indices. A fraction is cut off. */
  inputCol: required(columnName),
  /** The column of labels. */
  outputCol: outputName(),
  /** The label of each index. Left out or empty, those that the input column carries are used. */
  labels: optional(listOf(text)),
};

/** Turns indices back into labels: the inverse of StringIndexer. */
export class IndexToString extends transformer({ name: 'IndexToString', params, spark: 'feature' }) {
  protected override plan(planner: Planner): void {
    const { inputCol, outputCol, labels: given } = this.params;
    const input = planner.numbers(inputCol);
    const labels = given?.length ? given : input.attribute?.labels;
    if (!labels) {
      const reason = "It carries no labels, so set labels. A fitted StringIndexer's are in its labels.";
      throw new CinderError('MISSING_PARAM', reason, { column: inputCol });
    }
    const labelAt = (index: number, row?: number): string => {
      if (index > -1 && index < labels.length) return labels[index | 0];
      throw notAnIndex(index, labels.length, { row });
    };
    const field: Field = { name: outputCol, type: 'string' };
    const output = planner.map(input, field, {
      row: (index) => labelAt(index),
      column({ values }) {
        const strings = new Array<string>(values.length);
        for (let row = 0; row < values.length; row++) strings[row] = labelAt(values[row], row);
        // The rows share a label's string only until a later stage reads them as bytes.
        checkAllocation('The labels', countUnits(strings));
        return StringColumn.fromStrings(strings);
      },
    });
    planner.add(output);
  }
}
