import { CinderError } from '../../base/cinder-error.js';
import {
  fitting,
  nearestDouble,
  parseDecimal,
  type Rounding,
  shift,
  tenTo,
  wholeOf,
} from '../../types/decimal.js';
import { decimal, digitsOf, isDecimal, isFloating, isIntegral } from '../../types/sql-type.js';
import { asNumber, cast, coerce } from '../values/cast.js';
import { type Compute, constant, strict } from '../values/expression.js';
import { type Build, type Definition, type Definitions, simple, taking } from './definition.js';

/** Spark rounds the digits that a double prints as, so 1.005 is a tie, although the double is below it. */
function roundDouble(value: number, places: number, rounding: Rounding): number {
  if (!Number.isFinite(value)) return value;
  if (places >= 0 && places < 16) {
    const scaled = value * (tenTo(places) as number);
    const nearest = Math.round(scaled);
    if (Math.abs(scaled) < 1e12 && Math.abs(scaled - nearest) < 0.499)
      return nearestDouble(nearest + 0, places);
  }
  const [digits, scale] = parseDecimal(String(value));
  return scale <= places ? value + 0 : nearestDouble(shift(digits, places - scale, rounding), places);
}

function round(rounding: Rounding): Definition {
  const build: Build = ([given, placesGiven]) => {
    const operand = asNumber(given);
    if (!placesGiven.isConstant)
      throw new CinderError('WRONG_TYPE', 'The number of places must be a constant.');
    const wanted = coerce(placesGiven, 'int').evaluate([]) as number | null;
    const [whole, scale] = digitsOf(operand.type);
    const places = wanted ?? 0;
    const kept = Math.max(0, Math.min(scale, places));
    const type = isDecimal(operand.type) ? decimal(Math.max(whole, -places) + 1, kept) : operand.type;
    if (wanted === null) return constant(type, null);
    const narrow = type === 'float' ? Math.fround : Number;
    if (isFloating(type))
      return strict(type, [operand], (value) => narrow(roundDouble(value, places, rounding)));
    const fit = fitting(type);
    const dropped = Math.max(0, scale - places);
    return strict(type, [operand], (value) =>
      fit(shift(shift(value, -dropped, rounding), Math.max(0, -places))),
    );
  };
  return { arity: [1, 2], defaults: [0], build };
}

function toWhole(rounding: Rounding, onDouble: (value: number) => number, label?: string): Definition {
  const build: Build = ([operand]) => {
    if (isIntegral(operand.type)) return cast(operand, 'bigint');
    if (!isDecimal(operand.type)) {
      const fit = fitting('bigint');
      // Unlike CAST, this makes NaN 0.
      return strict('bigint', [coerce(operand, 'double')], (value) => fit(wholeOf(onDouble(value) || 0)));
    }
    const [whole, scale] = digitsOf(operand.type);
    return strict(decimal(whole + Math.sign(scale), 0), [operand], (value) => shift(value, -scale, rounding));
  };
  return taking(1, 1, build, label);
}

const unary = (compute: Compute, label?: string): Definition =>
  simple(['double'], 'double', compute, { label });
const binary = (compute: Compute, label?: string): Definition =>
  simple(['double', 'double'], 'double', compute, { label });

/** Null outside the domain, where IEEE gives NaN or -Infinity. */
function logarithm(compute: (value: number) => number, label?: string, bound = 0): Definition {
  return unary((value) => (value <= bound ? null : compute(value)), label);
}

function logToBase(first: number, second?: number): number | null {
  if (first <= 0 || second! <= 0) return null;
  return second === undefined ? Math.log(first) : Math.log(second) / Math.log(first);
}

export function mathsFunctions(): Definitions {
  const plain = 'sqrt cbrt exp expm1 sin cos tan asin acos atan sinh cosh tanh'.split(' ') as 'sqrt'[];
  return {
    ...Object.fromEntries(plain.map((name) => [name, unary(Math[name], name.toUpperCase())])),
    ln: logarithm(Math.log),
    log10: logarithm(Math.log10, 'LOG10'),
    log2: logarithm((value) => Math.log(value) / Math.LN2, 'LOG2'),
    log1p: logarithm(Math.log1p, 'LOG1P', -1),
    log: simple(['double', 'double'], 'double', logToBase, {
      least: 1,
      label: (a, b) => (b === undefined ? `LOG(E(), ${a})` : `LOG(${a}, ${b})`),
    }),
    pow: binary(Math.pow),
    power: binary(Math.pow, 'POWER'),
    atan2: binary((y, x) => Math.atan2(y + 0, x + 0), 'ATAN2'),
    hypot: binary(Math.hypot, 'HYPOT'),
    degrees: unary((value) => value * (180 / Math.PI), 'DEGREES'),
    radians: unary((value) => value * (Math.PI / 180), 'RADIANS'),
    sign: unary(Math.sign),
    signum: unary(Math.sign, 'SIGNUM'),
    rint: unary((value) => (Math.abs(value % 1) === 0.5 ? 2 * Math.round(value / 2) : Math.round(value))),
    pi: simple([], 'double', () => Math.PI, { label: 'PI' }),
    e: simple([], 'double', () => Math.E, { label: 'E' }),
    round: round('half up'),
    bround: round('half even'),
    floor: toWhole('floor', Math.floor, 'FLOOR'),
    ceil: toWhole('ceiling', Math.ceil, 'CEIL'),
    ceiling: toWhole('ceiling', Math.ceil),
  };
}
