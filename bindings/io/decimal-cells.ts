// How writers store a column whose field is a decimal.
import type { Column } from '../columns/column.js';
import { Table } from '../columns/table.js';
import { digitsOf, isDecimal, type SqlType } from '../types/data-type.js';
import {
  type ExactInt,
  formatDecimal,
  nearestDouble,
  parseDecimal,
  rangeOf,
  rescale,
  withExponent,
} from '../types/decimal.js';
import { type Field, withChanges } from '../types/field.js';

/** No two numbers of fewer digits than this share a double. */
const DISTINCT_BELOW = 1e15;

/** Gives the digits of a cell without their point, or `undefined` if the type does not hold that cell. */
export function unscalerFor(type: SqlType): (cell: unknown) => ExactInt | undefined {
  const [, scale] = digitsOf(type);
  const [least, greatest] = rangeOf(type);
  const [power, limit] = [10 ** scale, Math.min(Number(greatest), DISTINCT_BELOW)];
  return (cell) => {
    if (typeof cell === 'number') {
      if (!Number.isFinite(cell)) return undefined;
      const scaled = Math.round(cell * power) + 0;
      if (Math.abs(scaled) < limit && nearestDouble(scaled, scale) === cell) return scaled;
    }
    const [digits, cellScale] = parseDecimal(String(cell));
    const unscaled = rescale(digits, scale - cellScale);
    return cellScale <= scale && unscaled >= least && unscaled <= greatest ? unscaled : undefined;
  };
}

/** For a decimal, gives the text that Spark writes for a cell, or `undefined` if the cell does not fit. */
export function decimalWriter({ logicalType }: Field): ((cell: unknown) => string | undefined) | undefined {
  if (!logicalType || !isDecimal(logicalType)) return undefined;
  const [unscale, [, scale]] = [unscalerFor(logicalType), digitsOf(logicalType)];
  return (cell) => {
    const digits = unscale(cell);
    return digits === undefined ? undefined : withExponent(formatDecimal(digits, scale));
  };
}

/** Whether the field is a decimal that holds every cell of the column. */
export function holdsAsDecimal({ logicalType }: Field, column: Column): boolean {
  if (!logicalType || !isDecimal(logicalType)) return false;
  const unscale = unscalerFor(logicalType);
  for (let row = 0; row < column.length; row++)
    if (!column.isNull(row) && unscale(column.valueAt(row)) === undefined) return false;
  return true;
}

export const withoutDigits = (field: Field): Field =>
  field.logicalType ? withChanges(field, { logicalType: undefined }) : field;

/** For files that state their types: only a decimal that holds all of its cells stays one. */
export function withStorableFields({ fields, columns, rowCount }: Table): Table {
  const stored = fields.map((field, i) => (holdsAsDecimal(field, columns[i]) ? field : withoutDigits(field)));
  return new Table(stored, columns, rowCount);
}
