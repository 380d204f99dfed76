import { checkSlotCount } from '../../../base/limits.js';
import { VectorColumn } from '../../../columns/vector-column.js';
import { crossRows, crossVectors } from '../../../linalg/products.js';
import type { Accepted } from '../../../plan/accepted.js';
import type { Planner } from '../../../plan/planner.js';
import { isNumeric } from '../../../types/data-type.js';
import { type Attribute, describeSlots, type Field } from '../../../types/field.js';
import type { Vector } from '../../../types/vector.js';
import { transformer } from '../../stage/define.js';
import { distinctColumns, outputName, required } from '../../stage/param.js';
import { deriveFactor } from './factors.js';

const params = {
  /** The numeric and vector columns to multiply. The last one's slot varies fastest in the output. */
  inputCols: required(distinctColumns),
  /** The column of vectors of products. */
  outputCol: outputName(),
};

const FACTOR: Accepted = {
  expected: 'numeric or a vector (StringIndexer turns text into numbers, and VectorAssembler booleans)',
  usual: 'double',
  includes: (type) => isNumeric(type) || type === 'vector',
};

function crossSlots(left: readonly Attribute[], right: readonly Attribute[]): Attribute[] {
  return describeSlots(left.length * right.length, (slot) => ({
    kind: 'numeric',
    name: `${left[Math.floor(slot / right.length)].name}:${right[slot % right.length].name}`,
  }));
}

/** Makes every product of one value from each column. A nominal value is one-hot encoded first. */
export class Interaction extends transformer({ name: 'Interaction', params, spark: 'feature' }) {
  protected override plan(planner: Planner): void {
    const { inputCols, outputCol } = this.params;
    const factors = inputCols.map((name) => deriveFactor(planner, planner.input(name, FACTOR)));
    const size = factors.reduce((product, factor) => product * factor.size!, 1);
    checkSlotCount(size);
    // Products are taken from the right, so that they round as in Spark.
    const slots: Field['slots'] = () =>
      factors.map((factor) => factor.slots!()).reduceRight((right, left) => crossSlots(left, right));
    const field: Field = { name: outputCol, type: 'vector', size, slots };
    const output = planner.derive(factors, field, {
      row: (cells) => (cells as Vector[]).reduceRight((right, left) => crossVectors(left, right)),
      column: (columns) =>
        new VectorColumn(
          columns.map(({ matrix }) => matrix).reduceRight((right, left) => crossRows(left, right)),
        ),
    });
    planner.add(output);
  }
}
