// Numeric and boolean columns, from the values and kinds that the kernel read.
import type { Column } from '../../columns/column.js';
import { BigintColumn, NumberColumn, storageFor } from '../../columns/number-column.js';
import { withSignedZeros } from '../../columns/signed-zeros.js';
import { isIntegral, type NumericType } from '../../types/data-type.js';
import { Kind, maskOf, plainNumber } from '../../wasm/csv-cells.js';
import type { ValueCells } from './builders.js';
import { AMBIGUOUS, type DecimalMark, hasMarks, IMPLIES_MARK } from './decimal-marks.js';
import type { Settings } from './options.js';
import { MISSING, validityOf } from './value-format.js';

export type ValueType = NumericType | 'boolean';

/** A column, and the rows whose cells are not of its type. Those are null. */
export interface Converted {
  readonly column: Column;
  readonly invalidRows: readonly number[];
}

const GROUPED = maskOf(Kind.spaceGrouped, Kind.commaGrouped, Kind.pointGrouped);
const WHOLE = GROUPED | maskOf(Kind.int, Kind.long, Kind.bigInteger, Kind.leadingZero);
const NUMBERS = WHOLE | AMBIGUOUS | IMPLIES_MARK['.'] | IMPLIES_MARK[','] | maskOf(Kind.real, Kind.notFinite);

/** The kind that looks like a fraction but is a whole number, given the decimal mark. */
const thousandsBeside = (mark: DecimalMark | undefined): number =>
  mark === '.' ? Kind.maybeComma : Kind.maybePoint;

export const hasThousands = (seen: number, mark: DecimalMark | undefined): boolean =>
  (seen & (GROUPED | maskOf(Kind.pointAfterGroups, Kind.commaAfterGroups, thousandsBeside(mark)))) !== 0;

export const holdsNumbers = (seen: number): boolean =>
  (seen & NUMBERS) !== 0 && !(seen & ~NUMBERS & ~MISSING);

function kindsOf(type: ValueType, mark: DecimalMark | undefined): number {
  if (type === 'boolean') return maskOf(Kind.boolean);
  const unclear = mark ? IMPLIES_MARK[mark === '.' ? ',' : '.'] : IMPLIES_MARK[','] | AMBIGUOUS;
  return (isIntegral(type) ? WHOLE | maskOf(thousandsBeside(mark)) : NUMBERS) & ~unclear;
}

function fitsInt({ values, kinds }: ValueCells): boolean {
  if (values instanceof Int32Array) return true;
  return values.every((value, row) => (value | 0) === value || maskOf(kinds[row]) & (MISSING | AMBIGUOUS));
}

/** The narrowest type that holds every cell, or `undefined` if only text does. */
export function inferValueType(
  cells: ValueCells,
  mark: DecimalMark | undefined,
  { inferSchema }: Settings,
): ValueType | undefined {
  const seen = cells.seen & ~MISSING;
  const allAre = (type: ValueType): boolean => !(seen & ~kindsOf(type, mark));
  if (seen === 0 || (hasMarks(seen) && !mark)) return undefined;
  if (allAre('boolean')) return 'boolean';
  if (!allAre('bigint')) return allAre('double') ? 'double' : undefined;
  // Postcodes and telephone numbers would lose their zeros and spaces.
  if (seen === maskOf(Kind.spaceGrouped) || (seen & maskOf(Kind.leadingZero) && inferSchema !== true))
    return undefined;
  return fitsInt(cells) ? 'int' : 'bigint';
}

/** Whether a double is too coarse for some cell, so that `valueColumn` needs the column's text. */
export const needsText = (cells: ValueCells, type: ValueType): boolean =>
  type === 'bigint' && (cells.seen & maskOf(Kind.bigInteger)) !== 0;

/** Keeps the sign of each `-0` for a column that may yet widen. The kernel reads that as a long, which has one. */
export function keepingSigns(column: Column, { values, seen }: ValueCells): Column {
  if (!isIntegral(column.type) || !(seen & maskOf(Kind.long, Kind.leadingZero))) return column;
  for (let row = 0; row < values.length; row++) {
    if (Object.is(values[row], -0))
      return withSignedZeros(column, [new NumberColumn('double', values, column.validity)]);
  }
  return column;
}

/** It takes over the storage of `cells`. */
export function valueColumn(
  cells: ValueCells,
  type: ValueType,
  mark: DecimalMark | undefined,
  texts?: readonly (string | null)[],
): Converted {
  const { values, kinds } = cells;
  const accepted = kindsOf(type, mark);
  let validity = validityOf(kinds, cells.seen, ~accepted);
  const invalidRows: number[] = [];
  const reject = (row: number): void => {
    (validity ??= new Uint8Array(kinds.length).fill(1))[row] = 0;
    invalidRows.push(row);
  };

  const thousands = thousandsBeside(mark);
  const mayOverflow = type === 'int' && values instanceof Float64Array;
  if (mayOverflow || cells.seen & (maskOf(thousands) | ~(accepted | MISSING))) {
    for (let row = 0; row < kinds.length; row++) {
      const kind = 1 << kinds[row];
      if (kinds[row] === thousands) values[row] = Math.round(values[row] * 1000);
      if (kind & accepted ? mayOverflow && (values[row] | 0) !== values[row] : !(kind & MISSING)) reject(row);
    }
  }
  if (type !== 'bigint') {
    const Storage = storageFor(type);
    const stored = values instanceof Storage ? values : new Storage(values.length);
    if (stored !== values) stored.set(values);
    return { column: new NumberColumn(type, stored, validity), invalidRows };
  }

  const exact = new BigInt64Array(kinds.length);
  // Writing 32-bit halves avoids allocating a BigInt for each row.
  const halves = new Int32Array(exact.buffer);
  for (let row = 0; row < kinds.length; row++) {
    halves[2 * row] = values[row];
    halves[2 * row + 1] = Math.floor(values[row] / 2 ** 32);
    if (kinds[row] !== Kind.bigInteger) continue;
    const value = Math.abs(values[row]) <= 2 ** 63 ? BigInt(plainNumber(texts![row]!)) : undefined;
    if (value !== undefined && BigInt.asIntN(64, value) === value) exact[row] = value;
    else reject(row);
  }
  return { column: new BigintColumn(exact, validity), invalidRows };
}
