import { CinderError } from '../../base/errors.js';
import { decimal, digitsOf, isDecimal, isFloating, isIntegral } from '../../types/data-type.js';
import { overflowCheck, rescale, roundDouble, type Rounding } from '../../types/decimal.js';
import { type Compute, constant, constantValue, strict } from '../bound.js';
import { asNumber, cast, coerce } from '../casts.js';
import { type Bind, defineFunction, type FunctionDefinition, typedFunction } from './definition.js';

function rounded(rounding: Rounding): FunctionDefinition {
  const bind: Bind = ([given, placesGiven], mode) => {
    const operand = asNumber(given, mode);
    if (!placesGiven.isConstant)
      throw new CinderError('WRONG_TYPE', 'The number of places must be a constant.');
    const wanted = constantValue(coerce(placesGiven, 'int', mode)) as number | null;
    const [whole, scale] = digitsOf(operand.type);
    const places = wanted ?? 0;
    const kept = Math.max(0, Math.min(scale, places));
    const type = isDecimal(operand.type) ? decimal(Math.max(whole, -places) + 1, kept) : operand.type;
    if (wanted === null) return constant(type, null);
    const narrow = type === 'float' ? Math.fround : Number;
    if (isFloating(type))
      return strict(type, [operand], (value) => narrow(roundDouble(value, places, rounding)));
    const fit = overflowCheck(type, mode.overflow);
    const dropped = Math.max(0, scale - places);
    return strict(type, [operand], (value) =>
      fit(rescale(rescale(value, -dropped, rounding), Math.max(0, -places))),
    );
  };
  return { arity: [1, 2], defaults: [0], bind };
}

function toWhole(
  rounding: Rounding,
  onDouble: (value: number) => number,
  label?: string,
): FunctionDefinition {
  const bind: Bind = ([operand], mode) => {
    if (isIntegral(operand.type)) return cast(operand, 'bigint');
    if (!isDecimal(operand.type)) {
      const toBigint = mode.castFunction('double', 'bigint')!;
      // Unlike CAST, this makes NaN 0.
      return strict('bigint', [coerce(operand, 'double', mode)], (value) => toBigint(onDouble(value) || 0)!);
    }
    const [whole, scale] = digitsOf(operand.type);
    return strict(decimal(whole + Math.sign(scale), 0), [operand], (value) =>
      rescale(value, -scale, rounding),
    );
  };
  return defineFunction(1, 1, bind, label);
}

const unary = (compute: Compute, label?: string): FunctionDefinition =>
  typedFunction(['double'], 'double', compute, { label });
const binary = (compute: Compute, label?: string): FunctionDefinition =>
  typedFunction(['double', 'double'], 'double', compute, { label });

/** Null outside the domain, where IEEE gives NaN or -Infinity. */
function logarithm(compute: (value: number) => number, label?: string, bound = 0): FunctionDefinition {
  return unary((value) => (value <= bound ? null : compute(value)), label);
}

function logToBase(first: number, second?: number): number | null {
  if (first <= 0 || second! <= 0) return null;
  return second === undefined ? Math.log(first) : Math.log(second) / Math.log(first);
}

export const sqrt = unary(Math.sqrt, 'SQRT');
export const cbrt = unary(Math.cbrt, 'CBRT');
export const exp = unary(Math.exp, 'EXP');
export const expm1 = unary(Math.expm1, 'EXPM1');
export const sin = unary(Math.sin, 'SIN');
export const cos = unary(Math.cos, 'COS');
export const tan = unary(Math.tan, 'TAN');
export const asin = unary(Math.asin, 'ASIN');
export const acos = unary(Math.acos, 'ACOS');
export const atan = unary(Math.atan, 'ATAN');
export const sinh = unary(Math.sinh, 'SINH');
export const cosh = unary(Math.cosh, 'COSH');
export const tanh = unary(Math.tanh, 'TANH');
export const ln = logarithm(Math.log);
export const log10 = logarithm(Math.log10, 'LOG10');
export const log2 = logarithm((value) => Math.log(value) / Math.LN2, 'LOG2');
export const log1p = logarithm(Math.log1p, 'LOG1P', -1);
export const log = typedFunction(['double', 'double'], 'double', logToBase, {
  least: 1,
  label: ([a, b]) => (b === undefined ? `LOG(E(), ${a})` : `LOG(${a}, ${b})`),
});
export const pow = binary(Math.pow);
export const power = binary(Math.pow, 'POWER');
export const atan2 = binary((y, x) => Math.atan2(y + 0, x + 0), 'ATAN2');
export const hypot = binary(Math.hypot, 'HYPOT');
export const degrees = unary((value) => value * (180 / Math.PI), 'DEGREES');
export const radians = unary((value) => value * (Math.PI / 180), 'RADIANS');
export const sign = unary(Math.sign);
export const signum = unary(Math.sign, 'SIGNUM');
export const rint = unary((value) =>
  Math.abs(value % 1) === 0.5 ? 2 * Math.round(value / 2) : Math.round(value),
);
export const pi = typedFunction([], 'double', () => Math.PI, { label: 'PI' });
export const e = typedFunction([], 'double', () => Math.E, { label: 'E' });
export const round = rounded('half up');
export const bround = rounded('half even');
export const floor = toWhole('floor', Math.floor, 'FLOOR');
export const ceil = toWhole('ceiling', Math.ceil, 'CEIL');
export const ceiling = toWhole('ceiling', Math.ceil);
