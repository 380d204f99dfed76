// Spark's CAST in ANSI mode, on which `legacy-cast.ts` builds. Every change of a value's type goes through `castFunction`.
import { CinderError, quote } from '../base/errors.js';
import { canAssign } from './coercion.js';
import {
  type Cell,
  type DataType,
  digitsOf,
  elementType,
  isArrayType,
  isDatetime,
  isDecimal,
  isExact,
  isFloating,
  isIntegral,
  isNumber,
  isScalar,
  type SqlType,
} from './data-type.js';
import {
  type ExactInt,
  formatDecimal,
  nearestDouble,
  type Overflow,
  overflowCheck,
  parseDecimal,
  refuseOverflow,
  rescale,
  toExactInt,
} from './decimal.js';
import { formatCell } from './format-cell.js';
import { startOfDay } from './js-values.js';
import {
  checkDateRange,
  integerText,
  parseDatetime,
  parseDecimalText,
  parseDoubleText,
  textToBoolean,
} from './parse-text.js';
import { toVector } from './vector.js';

/** A cell as expressions hold it: a boolean is 0 or 1, a date or timestamp is milliseconds, and a decimal is unscaled. */
export type SqlValue = Exclude<Cell, boolean | Date>;

/** Takes a value that is not null. It gives `undefined` for one that the new type lacks. */
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Conversion = (value: any) => SqlValue | boolean | undefined;

export function toSqlValue(cell: Cell): SqlValue {
  return typeof cell === 'boolean' || cell instanceof Date ? Number(cell) : cell;
}

export function toCell(value: SqlValue | boolean, type: DataType): Cell {
  if (value === null) return null;
  if (type === 'boolean') return Boolean(value);
  return isDatetime(type) ? new Date(Math.floor(value as number)) : value;
}

/** Where a timestamp has microseconds, they are a fraction of its milliseconds. */
function formatDatetime(milliseconds: number, type: DataType): string {
  const whole = Math.floor(milliseconds);
  const microseconds = Math.round((milliseconds - whole) * 1000);
  const text = formatCell(new Date(whole), type).replace(/^([+-])00?/, '$1');
  if (microseconds === 0) return text;
  const fraction = String(new Date(whole).getUTCMilliseconds() * 1000 + microseconds).padStart(6, '0');
  return `${text.split('.')[0]}.${fraction.replace(/0+$/, '')}`;
}

export function formatterFor(type: SqlType): (value: SqlValue) => string {
  if (isDatetime(type)) return (value) => formatDatetime(value as number, type as DataType);
  if (type === 'boolean') return (value) => String(value === 1);
  if (!isExact(type)) return (value) => formatCell(value, type as DataType);
  const [, scale] = digitsOf(type);
  return (value) => formatDecimal(value as ExactInt, scale);
}

function toExact(from: SqlType, to: SqlType, overflow: Overflow): Conversion {
  const fit = overflowCheck(to, overflow);
  const [[, fromScale], [, scale]] = [from, to].map(digitsOf);
  const rounding = isDecimal(to) ? 'half up' : 'down';
  const read = (text: string | undefined): ExactInt | null | undefined => {
    if (text === undefined) return undefined;
    const [digits, textScale] = parseDecimal(text);
    return fit(rescale(digits, scale - textScale));
  };
  if (from === 'string') return (text) => read(isDecimal(to) ? parseDecimalText(text) : integerText(text));
  if (!isFloating(from)) return (value) => fit(rescale(value, scale - fromScale, rounding));
  if (isDecimal(to)) return (value) => (Number.isFinite(value) ? read(String(value)) : null);
  // Spark compares with the greatest bigint as a double, which is 2^63.
  return (value) => fit(value === 2 ** 63 ? 2n ** 63n - 1n : toExactInt(Math.trunc(value)));
}

function toDouble(from: SqlType): Conversion {
  if (from === 'string') return parseDoubleText;
  const [, scale] = digitsOf(from);
  return scale === 0 ? Number : (digits) => nearestDouble(digits, scale);
}

/** `undefined` if Spark has no such cast. */
export function castFunction(from: SqlType, to: SqlType, overflow = refuseOverflow): Conversion | undefined {
  if (to === 'string') return from.includes('vector') ? undefined : formatterFor(from);
  if (isArrayType(from) && isArrayType(to)) {
    const castItem = cellCast(elementType(from), elementType(to));
    return (items) => items.map(castItem);
  }
  if (isArrayType(from) && to === 'vector') return toVector;
  if (!isScalar(from) || !isScalar(to)) return undefined;
  if (isDatetime(to)) {
    if (from === 'string') return (text) => parseDatetime(text, to === 'timestamp');
    if (isDatetime(from)) return startOfDay;
    if (to === 'date' || !isNumber(from)) return undefined;
    const [, scale] = digitsOf(from);
    const inMicroseconds = (value: ExactInt): number =>
      isExact(from) ? Number(rescale(value, 6 - scale, 'down')) : Math.trunc((value as number) * 1e6);
    return (value) =>
      Number.isFinite(Number(value)) ? checkDateRange(inMicroseconds(value) / 1000 + 0) : undefined;
  }
  if (from === 'timestamp' && isNumber(to)) {
    const fromSeconds = castFunction('double', to, overflow)!;
    return (value) => fromSeconds(isIntegral(to) ? Math.floor(value / 1000) : Math.round(value * 1000) / 1e6);
  }
  if (isDatetime(from)) return undefined;
  if (to === 'boolean') return from === 'string' ? textToBoolean : (value) => value !== 0;
  if (isExact(to)) return toExact(from, to, overflow);
  const convert = toDouble(from);
  if (to === 'double') return convert;
  return (value) => {
    const double = convert(value) as number | undefined;
    return double === undefined ? undefined : Math.fround(double);
  };
}

/** The cast for a cell that is put in a column of another type. A fraction is cut off where that type is whole. */
export function cellCast(from: DataType, to: DataType): (cell: Cell) => Cell {
  if (from === to) return (cell) => cell;
  const convert = canAssign(from, to) ? castFunction(from, to) : undefined;
  return (cell) => {
    if (cell === null) return null;
    let cause: unknown;
    try {
      const value = convert?.(toSqlValue(cell));
      if (value !== undefined) return toCell(value, to);
    } catch (error) {
      // Its advice is for a statement.
      cause = error;
    }
    const reason = `${quote(cell)} cannot be cast to ${to}. Use a value of that type, or convert the column with withColumn.`;
    throw new CinderError('INVALID_VALUE', reason, { cause });
  };
}

export function castCell(cell: Cell, from: DataType, to: DataType): Cell {
  return cellCast(from, to)(cell);
}
