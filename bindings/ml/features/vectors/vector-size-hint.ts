import { CinderError } from '../../../base/errors.js';
import { integerIn, oneOf } from '../../../base/validation.js';
import { NumberColumn } from '../../../columns/number-column.js';
import type { VectorColumn } from '../../../columns/vector-column.js';
import type { Planner } from '../../../plan/planner.js';
import { transformer } from '../../stage/define.js';
import { columnName, required, withDefault } from '../../stage/param.js';

const params = {
  /** The vector column whose size is declared. It is replaced, so there is no output column. */
  inputCol: required(columnName),
  /** The size of its vectors. */
  size: required(integerIn(0)),
  /** For a null or a vector of another size: fail, drop the row, or keep it unchecked. */
  handleInvalid: withDefault(oneOf('error', 'skip', 'optimistic'), 'error'),
};

/** `found` is undefined for a null. */
function invalid(found: number | undefined, size: number, row?: number): CinderError {
  const reason = `Expected a vector of size ${size}, but found ${found === undefined ? 'null' : `size ${found}`}. Set handleInvalid to 'skip' to drop such rows.`;
  return new CinderError(found === undefined ? 'NULL_VALUE' : 'SIZE_MISMATCH', reason, { row });
}

function whichHaveSize(column: VectorColumn, size: number): Uint8Array {
  const fits = new Uint8Array(column.length);
  for (let row = 0; row < fits.length; row++)
    fits[row] = Number(!column.isNull(row) && column.sizeAt(row) === size);
  return fits;
}

/** Declares the size of a column's vectors, for stages that must know it before they see a row. */
export class VectorSizeHint extends transformer({ name: 'VectorSizeHint', params, spark: 'feature' }) {
  protected override plan(planner: Planner): void {
    const { inputCol, size, handleInvalid } = this.params;
    const input = planner.vectors(inputCol);
    if (input.size !== undefined && input.size !== size) {
      const reason = `size is ${size}, but an earlier stage has declared that these vectors have size ${input.size}.`;
      throw new CinderError('SIZE_MISMATCH', reason, { column: inputCol });
    }
    const skips = handleInvalid === 'skip';
    if (handleInvalid !== 'optimistic') {
      // As a filter, the check runs even where `select` leaves this column out.
      planner.filter([input], {
        row([vector]) {
          if (skips || vector?.size === size) return vector?.size === size;
          throw invalid(vector?.size, size);
        },
        column([column]) {
          const fits = whichHaveSize(column, size);
          const row = skips ? -1 : fits.indexOf(0);
          if (row >= 0) throw invalid(column.cellAt(row)?.size, size, row);
          return new NumberColumn('boolean', fits);
        },
      });
    }
    planner.replace(planner.relabel(input, { name: inputCol, size, firstSize: size }));
  }
}
