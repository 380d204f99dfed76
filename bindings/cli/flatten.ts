// CSV holds no vectors or arrays, so they become columns that other tools can read.
import { CinderError } from '../base/errors.js';
import type { Column } from '../columns/column.js';
import { NumberColumn } from '../columns/number-column.js';
import { totalLength } from '../columns/storage.js';
import { StringColumn } from '../columns/string-column.js';
import { Table } from '../columns/table.js';
import { VectorColumn } from '../columns/vector-column.js';
import { cellJson } from '../io/json/write-json-lines.js';
import { isScalar } from '../types/data-type.js';
import type { Field } from '../types/field.js';

/** A spreadsheet has 16,384 columns, and a wider vector is nearly always sparse. */
const MAX_SLOTS = 10_000;
const CELLS_AT_ONCE = 2 ** 20;

function asJson(column: Column): Column {
  return StringColumn.fromStrings(
    column.toArray().map((cell) => (cell === null ? null : cellJson(cell, column.type))),
  );
}

function slotsOf(column: VectorColumn, name: string, size: number): Column[] {
  if (column.firstOfOtherSize(size) >= 0) {
    const reason =
      'Its vectors differ in size, so they do not fit one set of columns. Write JSON Lines or Parquet.';
    throw new CinderError('SIZE_MISMATCH', reason, { column: name });
  }
  const { rows, values } = column.toMatrix();
  const bySlot = new Float64Array(rows * size);
  for (let row = 0; row < rows; row++)
    for (let slot = 0; slot < size; slot++) bySlot[slot * rows + row] = values[row * size + slot];
  return Array.from(
    { length: size },
    (_, slot) => new NumberColumn('double', bySlot.subarray(slot * rows, (slot + 1) * rows), column.validity),
  );
}

/** For each vector column that is to be spread out, the name of each slot. */
function slotNames(first: Table): Map<string, string[]> {
  const taken = new Set(first.names);
  const spread = new Map<string, string[]>();
  for (const name of first.names) {
    const { size: declared, firstSize: size = declared } = first.field(name);
    if (!size || size > MAX_SLOTS) continue;
    let names: string[] = [];
    for (let stem = `${name}_`; names.length === 0 || names.some((each) => taken.has(each)); stem += '_')
      names = Array.from({ length: size }, (_, slot) => stem + slot);
    for (const each of names) taken.add(each);
    spread.set(name, names);
  }
  return spread;
}

/** A vector `v` becomes `v_0`, `v_1`…, and an array or a very wide vector one cell of JSON. */
export async function* flattened(batches: AsyncIterable<Table>): AsyncGenerator<Table> {
  let spread: Map<string, string[]> | undefined;
  const flatten = (table: Table): Table => {
    const flat = table.fields.flatMap((field, position): [Field, Column][] => {
      const { name } = field;
      const [column, names] = [table.columns[position], spread!.get(name)];
      if (names && column instanceof VectorColumn)
        return slotsOf(column, name, names.length).map((slot, i) => [
          { name: names[i], type: 'double' },
          slot,
        ]);
      return [isScalar(column.type) ? [field, column] : [{ name, type: 'string' }, asJson(column)]];
    });
    return new Table(
      flat.map(([field]) => field),
      flat.map(([, column]) => column),
      table.rowCount,
    );
  };
  for await (const batch of batches) {
    spread ??= slotNames(batch);
    const width = 1 + totalLength([...spread.values()]);
    const step = Math.ceil(CELLS_AT_ONCE / width);
    for (let start = 0; start === 0 || start < batch.rowCount; start += step)
      yield flatten(batch.slice(start, Math.min(start + step, batch.rowCount)));
  }
}
