// Numbers whose column stands for a type that it cannot hold: see `Field.logicalType`.
import { castCell, castFunction, formatterFor, type SqlValue } from './cast.js';
import { type Cell, type DataType, digitsOf, isDecimal, type SqlType } from './data-type.js';
import { roundDouble } from './decimal.js';
import type { Field } from './field.js';
import { formatCell } from './format-cell.js';
import { conversionTo } from './js-values.js';

export type Typed = Pick<Field, 'type' | 'logicalType'>;

/** Gives the nearest value that a decimal type has, as Spark's cast does. */
export function roundingTo(type: SqlType): (value: number) => number {
  const [, scale] = digitsOf(type);
  return (value) => roundDouble(value, scale, 'half up');
}

/** Gives a test of whether a number is a value of a numeric type. */
export function fitsType(type: SqlType): (value: number) => boolean {
  if (isDecimal(type)) {
    const [round, limit] = [roundingTo(type), 10 ** digitsOf(type)[0]];
    return (value) => Math.abs(value) < limit && round(value) === value;
  }
  if (type === 'float') return (value) => Math.fround(value) === value;
  const limit = type === 'int' ? 2 ** 31 : 2 ** 63;
  return (value) => Number.isInteger(value) && value >= -limit && value < limit;
}

/** Gives the type that each of a field's cells is taken as. A null has the usual one. */
export function cellTypeIn({ type, logicalType }: Typed): (cell: Cell) => SqlType {
  if (!logicalType) return () => type;
  const fits = fitsType(logicalType);
  return (cell) => {
    if (typeof cell === 'bigint') return 'bigint';
    if (cell === null || fits(cell as number)) return logicalType;
    return logicalType === 'int' && Number.isSafeInteger(cell) ? 'bigint' : 'double';
  };
}

/** `formatCell` for a field's cells. */
export function formatterIn({ type, logicalType }: Typed): (cell: Cell, nullText?: string) => string {
  if (!logicalType) return (cell, nullText) => formatCell(cell, type, nullText);
  const typeOf = cellTypeIn({ type, logicalType });
  const [toValue, format] = [castFunction('double', logicalType)!, formatterFor(logicalType)];
  return (cell, nullText) =>
    typeof cell === 'number' && typeOf(cell) === logicalType
      ? format(toValue(cell) as SqlValue)
      : formatCell(cell, typeOf(cell) as DataType, nullText);
}

/** The cell that a value becomes when it is put among a field's. */
export function castInto({ type, logicalType = type }: Typed, cell: Cell, from: DataType): Cell {
  if (isDecimal(logicalType)) return roundingTo(logicalType)(castCell(cell, from, 'double') as number);
  return castCell(castCell(cell, from, logicalType as DataType), logicalType as DataType, type);
}

/** `conversionTo` for a field. It rounds a decimal as it does a float. */
export function conversionFor({ type, logicalType = type }: Typed): (value: unknown) => Cell | undefined {
  const convert = conversionTo(type);
  if (!isDecimal(logicalType)) return convert;
  const round = roundingTo(logicalType);
  return (value) => {
    const cell = convert(value);
    return typeof cell === 'number' ? round(cell) : cell;
  };
}
