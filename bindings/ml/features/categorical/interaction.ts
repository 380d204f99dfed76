import { checkSlotCount } from '../../../base/limits.js';
import { VectorColumn } from '../../../columns/vector-column.js';
import { rowStart } from '../../../columns/vector-rows.js';
import { crossRows, crossVectors } from '../../../linalg/products.js';
import type { Accepted } from '../../../plan/accepted.js';
import type { Planner } from '../../../plan/planner.js';
import { isNumeric } from '../../../types/data-type.js';
import { type Attribute, describeSlots, type Field } from '../../../types/field.js';
import type { Vector } from '../../../types/vector.js';
import { transformer } from '../../stage/define.js';
import { distinctColumns, outputName, required } from '../../stage/param.js';
import { clearZeroSigns } from '../vectors/spark-storage.js';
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
      // A lone factor is passed on as it is, and so must not be written to.
      row(cells) {
        const product = (cells as Vector[]).reduceRight((right, left) => crossVectors(left, right));
        if (cells.length > 1) clearZeroSigns(product.values as number[], 0, product.values.length, size);
        return product;
      },
      column(columns) {
        const products = columns
          .map(({ matrix }) => matrix)
          .reduceRight((right, left) => crossRows(left, right));
        for (let row = 0; columns.length > 1 && row < products.rows; row++)
          clearZeroSigns(products.values, rowStart(products, row), rowStart(products, row + 1), size);
        return new VectorColumn(products);
      },
    });
    planner.add(output);
  }
}
