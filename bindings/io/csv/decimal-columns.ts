// The columns that are declared as decimal(p,s).
import { NumberColumn } from '../../columns/number-column.js';
import type { SqlType } from '../../types/data-type.js';
import { Kind, plainNumber } from '../../wasm/csv-cells.js';
import { decimalReader } from '../text/parse-decimal.js';
import type { DecimalMark } from './decimal-marks.js';
import type { Converted } from './number-columns.js';

/** Rounds a column of doubles in place. `textAt` costs a pass over the file, so it is asked only where digits decide. */
export function roundedColumn(
  { column, invalidRows }: Converted,
  type: SqlType,
  kinds: Uint8Array,
  mark: DecimalMark | undefined,
  textAt: (row: number) => string,
): Converted {
  const { values } = column as NumberColumn;
  const { fromDouble, fromText } = decimalReader(type);
  const validity = column.validity ?? new Uint8Array(values.length).fill(1);
  const rejected = [...invalidRows];
  for (let row = 0; row < values.length; row++) {
    if (validity[row] === 0) continue;
    let value = fromDouble(values[row]);
    if (Number.isNaN(value))
      value = fromText(plainNumber(textAt(row), kinds[row] < Kind.point ? '' : (mark ?? '.')));
    if (value !== undefined) values[row] = value;
    else {
      validity[row] = 0;
      rejected.push(row);
    }
  }
  return {
    column: new NumberColumn('double', values, validity),
    invalidRows: rejected.sort((a, b) => a - b),
  };
}
