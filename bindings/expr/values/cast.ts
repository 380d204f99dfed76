import { CinderError } from '../../base/cinder-error.js';
import { quote } from '../../base/messages.js';
import type { DataType } from '../../types/data-type.js';
import {
  fitting,
  formatDecimal,
  nearestDouble,
  parseDecimal,
  rangeOf,
  shift,
  type Whole,
  wholeOf,
} from '../../types/decimal.js';
import { formatCell } from '../../types/format-cell.js';
import { integerText, textToBoolean } from '../../types/parse-text.js';
import {
  commonType,
  digitsOf,
  isDecimal,
  isExact,
  isFloating,
  isIntegral,
  isMoment,
  isNumber,
  isScalar,
  type SqlType,
  wrongTypes,
} from '../../types/sql-type.js';
import { type Compute, constant, type Expression, strict, type Value } from './expression.js';
import { checkMoment, readDecimal, readDouble, readMoment, startOfDay } from './from-text.js';

/** Gives `undefined` for a value that the new type lacks. */
type Conversion = (...values: Parameters<Compute>) => ReturnType<Compute> | undefined;

/** Where a timestamp has microseconds, they are a fraction of its milliseconds. */
function formatMoment(milliseconds: number, type: DataType): string {
  const whole = Math.floor(milliseconds);
  const microseconds = Math.round((milliseconds - whole) * 1000);
  const text = formatCell(new Date(whole), type).replace(/^([+-])00?/, '$1');
  if (microseconds === 0) return text;
  const fraction = String(new Date(whole).getUTCMilliseconds() * 1000 + microseconds).padStart(6, '0');
  return `${text.split('.')[0]}.${fraction.replace(/0+$/, '')}`;
}

export function textOf(type: SqlType): (value: Value) => string {
  if (isMoment(type)) return (value) => formatMoment(value as number, type as DataType);
  if (type === 'boolean') return (value) => String(value === 1);
  const [, scale] = digitsOf(type);
  return (value) =>
    isExact(type) ? formatDecimal(value as Whole, scale) : formatCell(value, type as DataType);
}

function toExact(from: SqlType, to: SqlType): Conversion {
  const fit = fitting(to);
  const [[, fromScale], [, scale]] = [from, to].map(digitsOf);
  const rounding = isDecimal(to) ? 'half up' : 'down';
  const read = (text: string | undefined): Whole | undefined => {
    if (text === undefined) return undefined;
    const [digits, textScale] = parseDecimal(text);
    return fit(shift(digits, scale - textScale));
  };
  if (from === 'string') return (text) => read(isDecimal(to) ? readDecimal(text) : integerText(text));
  if (!isFloating(from)) return (value) => fit(shift(value, scale - fromScale, rounding));
  if (isDecimal(to)) return (value) => (Number.isFinite(value) ? read(String(value)) : null);
  // Spark compares with the greatest bigint as a double, which is 2^63.
  return (value) => fit(value === 2 ** 63 ? 2n ** 63n - 1n : wholeOf(Math.trunc(value)));
}

function toDouble(from: SqlType): (value: never) => number | undefined {
  if (from === 'string') return readDouble;
  const [, scale] = digitsOf(from);
  return scale === 0 ? Number : (digits) => nearestDouble(digits, scale);
}

function conversion(from: SqlType, to: SqlType): Conversion | undefined {
  if (to === 'string') return from.includes('vector') ? undefined : textOf(from);
  if (!isScalar(from)) return undefined;
  if (isMoment(to)) {
    if (from === 'string') return (text) => readMoment(text, to === 'timestamp');
    if (isMoment(from)) return startOfDay;
    if (to === 'date' || !isNumber(from)) return undefined;
    const inSeconds = toDouble(from) as (value: Value) => number;
    return (value) =>
      Number.isFinite(inSeconds(value))
        ? checkMoment(Math.trunc(inSeconds(value) * 1e6) / 1000 + 0)
        : undefined;
  }
  if (from === 'timestamp' && isNumber(to)) {
    const fromSeconds = conversion('double', to)!;
    return (value) => fromSeconds(isIntegral(to) ? Math.floor(value / 1000) : Math.round(value * 1000) / 1e6);
  }
  if (isMoment(from)) return undefined;
  if (to === 'boolean') return from === 'string' ? textToBoolean : (value) => value !== 0;
  if (isExact(to)) return toExact(from, to);
  const convert: Conversion = toDouble(from) as Conversion;
  if (to === 'double') return convert;
  return (value) => {
    const double = convert(value) as number | undefined;
    return double === undefined ? undefined : Math.fround(double);
  };
}

/** Whether every value of one type is already a value of the other, in the same form. */
function isWidening(from: SqlType, to: SqlType): boolean {
  if (to === 'double') return from === 'int' || from === 'float';
  return (
    isExact(from) &&
    isExact(to) &&
    digitsOf(from)[1] === digitsOf(to)[1] &&
    rangeOf(from)[1] <= rangeOf(to)[1]
  );
}

/** `isLenient` gives null for malformed text, which saves TRY_CAST the cost of an error in each such row. */
export function cast(operand: Expression, type: SqlType, isLenient = false): Expression {
  const from = operand.type;
  if (from === 'void') return constant(type, null);
  if (from === type || isWidening(from, type)) return { ...operand, type, isLiteral: false };
  const convert = conversion(from, type);
  if (!convert) throw new CinderError('WRONG_TYPE', `There is no cast from ${from} to ${type}.`);
  return strict(type, [operand], (value) => {
    const converted = convert(value);
    if (converted !== undefined || isLenient) return converted ?? null;
    throw new CinderError(
      'INVALID_VALUE',
      `${quote(value)} cannot be cast to ${type}. TRY_CAST gives null for such a value.`,
    );
  });
}

/** The cast that Spark makes unasked, for a function that takes `type`. */
export function coerce(operand: Expression, type: SqlType): Expression {
  const from = operand.type;
  const isAllowed =
    [type, 'void', 'string'].includes(from) ||
    (type === 'string' && isScalar(from)) ||
    [isNumber, isMoment].some((isKind) => isKind(from) && isKind(type));
  if (!isAllowed) throw wrongTypes(from);
  return cast(operand, type);
}

/** An operand that must have a type already. */
export function expect(operand: Expression, type: SqlType): Expression {
  if (operand.type !== type && operand.type !== 'void') throw wrongTypes(operand.type);
  return cast(operand, type);
}

/** A number of any type, where text counts as a double. */
export const asNumber = (operand: Expression): Expression =>
  isNumber(operand.type) ? operand : coerce(operand, 'double');

export function unify(operands: readonly Expression[]): Expression[] {
  const type = commonType(operands);
  return operands.map((operand) => cast(operand, type));
}
