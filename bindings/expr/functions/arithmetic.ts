import {
  decimal,
  digitsOf,
  isDecimal,
  isExact,
  isIntegral,
  isNumber,
  NULL_TYPE,
  type SqlType,
} from '../../types/data-type.js';
import {
  add,
  divide,
  type ExactInt,
  multiply,
  overflowCheck,
  quotient,
  rangeOf,
  remainder,
  rescale,
  subtract,
} from '../../types/decimal.js';
import { bigintCell } from '../../types/js-values.js';
import { wrapAround } from '../../types/legacy-cast.js';
import { type BoundExpr, constantValue, strict } from '../bound.js';
import { asNumber, cast, commonTypeOf, unify, wrongTypes } from '../casts.js';
import { type Mode, tryMode } from '../mode.js';
import { keepInRange, LOOPS, vectorize, type Vectorized } from '../vectorized.js';
import { addDays } from './add-days.js';
import { type Bind, defineFunction, type FunctionDefinition, infix } from './definition.js';

type Operator = '+' | '-' | '*' | '/' | '%' | 'pmod' | 'div';

/** The digits after the point that a decimal result keeps, however many it has before it. */
const MIN_SCALE = 6;

const ON_DOUBLES: Record<string, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
};

function onIntegers(operator: Operator, type: SqlType): (a: ExactInt, b: ExactInt) => ExactInt {
  if (operator === 'pmod') {
    // In every mode, Spark lets this sum of whole numbers wrap around.
    const fit = isIntegral(type) ? overflowCheck(type, wrapAround) : (sum: ExactInt) => sum;
    return (a, b) => (remainder(a, b) < 0 ? remainder(fit(add(remainder(a, b), b))!, b) : remainder(a, b));
  }
  return { '+': add, '-': subtract, '*': multiply, '/': quotient, div: quotient, '%': remainder }[operator];
}

const BY_ZERO = 'Division by zero. Use try_divide, or nullif(divisor, 0), to get null.';

/** Spark looks at a divisor first, but a null dividend still spares it from being zero. */
function operation<T extends ExactInt>(
  operator: Operator,
  type: SqlType,
  operands: BoundExpr[],
  mode: Mode,
  compute: (a: T, b: T) => ExactInt | null,
  column?: Vectorized,
): BoundExpr {
  if ('+-*'.includes(operator)) return strict(type, operands, compute, column);
  const guarded = (b: T, a: T): ExactInt | null => (b === 0 ? mode.invalid(() => BY_ZERO) : compute(a, b));
  return strict(type, [operands[1], operands[0]], guarded, column);
}

function floating(operator: Operator, type: SqlType, operands: BoundExpr[], mode: Mode): BoundExpr {
  const narrow = type === 'float' ? Math.fround : Number;
  const compute = ON_DOUBLES[operator] ?? ((a, b) => (a % b < 0 ? narrow((a % b) + b) % b : a % b));
  const converted = operands.map((operand) => cast(operand, type, mode));
  if (type === 'float')
    return operation<number>(operator, type, converted, mode, (a, b) => narrow(compute(a, b)));
  const column = LOOPS[operator] && vectorize(converted, LOOPS[operator]);
  return operation(operator, type, converted, mode, compute, column);
}

function decimalDigits(operand: BoundExpr): [number, number] {
  const { type, isLiteral } = operand;
  return isLiteral && isIntegral(type)
    ? [String(constantValue(operand)).replace('-', '').length, 0]
    : digitsOf(type);
}

/** The digits that the exact result needs before and after the point, by Spark's rules. */
function resultDigits(operator: Operator, operands: BoundExpr[]): [number, number] {
  const [[wholeA, scaleA], [wholeB, scaleB]] = operands.map(decimalDigits);
  if (operator === '*') return [wholeA + wholeB + 1, scaleA + scaleB];
  if (operator === '/') return [wholeA + scaleB, Math.max(MIN_SCALE, scaleA + wholeB + scaleB + 1)];
  const whole = '+-'.includes(operator) ? Math.max(wholeA, wholeB) + 1 : Math.min(wholeA, wholeB);
  return [whole, Math.max(scaleA, scaleB)];
}

function exact(operator: Operator, common: SqlType, operands: BoundExpr[], mode: Mode): BoundExpr {
  const [whole, exactScale] = resultDigits(operator, operands);
  const type =
    operator === 'div' ? 'bigint' : isDecimal(common) ? decimal(whole, exactScale, MIN_SCALE) : common;
  const [scaleA, scaleB, scale] = [...operands, { type }].map((each) => digitsOf(each.type)[1]);
  const fit = overflowCheck(type, mode.overflow);
  if (operator === '/') {
    const places = scale + scaleB - scaleA;
    return operation(operator, type, operands, mode, (a, b) =>
      fit(divide(rescale(a, Math.max(places, 0)), rescale(b, Math.max(-places, 0)), 'half up')),
    );
  }
  const [placesA, placesB] = operator === '*' ? [0, 0] : [exactScale - scaleA, exactScale - scaleB];
  const places = operator === 'div' ? 0 : scale - exactScale;
  const compute = onIntegers(operator, type);
  const loop = !placesA && !placesB && !places && LOOPS[operator];
  const column = loop ? keepInRange(vectorize(operands, loop), rangeOf(type)) : undefined;
  const scaled = (a: ExactInt, b: ExactInt): ExactInt => compute(rescale(a, placesA), rescale(b, placesB));
  return operation(operator, type, operands, mode, (a, b) => fit(rescale(scaled(a, b), places)), column);
}

function arithmetic(operator: Operator): Bind {
  return (operands, mode) => {
    const [a, b] = operands;
    const types = operands.map(({ type }) => type);
    if (a.type === 'date' && operator === '-')
      return { ...addDays(a, b, -1), rewrite: ([date, days]) => `date_sub(${date}, ${days})` };
    if (types.includes('date') && operator === '+') {
      const at = types.indexOf('date');
      return {
        ...addDays(operands[at], operands[1 - at], 1),
        rewrite: (texts) => `date_add(${texts[at]}, ${texts[1 - at]})`,
      };
    }
    let common = commonTypeOf(operands, 'arithmetic', mode);
    if (types.includes(NULL_TYPE) && (common === NULL_TYPE || common === 'string'))
      common = operator === 'div' ? 'bigint' : 'double';
    if (!(operator === 'div' ? isExact : isNumber)(common)) throw wrongTypes(...types);
    const converted = operands.map((operand) =>
      isNumber(operand.type) ? operand : cast(operand, common, mode),
    );
    if (operator === '/' && !isDecimal(common)) return floating(operator, 'double', converted, mode);
    return (isExact(common) ? exact : floating)(operator, common, converted, mode);
  };
}

function signed(onDouble: (value: number) => number, isNegated: (value: ExactInt) => boolean): Bind {
  return ([given], mode) => {
    const operand = asNumber(given, mode);
    if (!isExact(operand.type)) return strict(operand.type, [operand], onDouble);
    const fit = overflowCheck(operand.type, mode.overflow);
    return strict(operand.type, [operand], (value) => (isNegated(value) ? fit(subtract(0, value)) : value));
  };
}

function bitwise(symbol: string, operate: (a: bigint, b: bigint) => bigint): FunctionDefinition {
  return infix(symbol, (given, mode) => {
    const operands = unify(given, 'arithmetic', mode);
    const type = operands[0].type === NULL_TYPE ? 'int' : operands[0].type;
    if (!isIntegral(type)) throw wrongTypes(...given.map((operand) => operand.type));
    return strict(type, operands, (a, b = 0) => bigintCell(operate(BigInt(a), BigInt(b))));
  });
}

const tried = (operator: Operator): FunctionDefinition =>
  defineFunction(2, 2, (operands, mode) => arithmetic(operator)(operands, tryMode(mode)));
const negate = signed(
  (value) => -value,
  () => true,
);

const magnitude = signed(Math.abs, (value) => value < 0);
const unchanged: Bind = ([operand], mode) => ({ ...asNumber(operand, mode), isLiteral: false });

export const addOperator = infix('+', arithmetic('+'));
export const subtractOperator = infix('-', arithmetic('-'));
export const multiplyOperator = infix('*', arithmetic('*'));
export const divideOperator = infix('/', arithmetic('/'));
export const remainderOperator = infix('%', arithmetic('%'));
export const div = infix('div', arithmetic('div'));
export const bitwiseAnd = bitwise('&', (a, b) => a & b);
export const bitwiseOr = bitwise('|', (a, b) => a | b);
export const bitwiseXor = bitwise('^', (a, b) => a ^ b);
export const bitwiseNot = defineFunction(1, 1, bitwise('~', (a) => ~a).bind, ([a]) => `~${a}`);
export const unaryMinus = defineFunction(1, 1, negate, ([a]) => `(- ${a})`);
export const negative = defineFunction(1, 1, negate);
export const positive = defineFunction(1, 1, unchanged, ([a]) => `(+ ${a})`);
export const abs = defineFunction(1, 1, magnitude);
export const mod = defineFunction(2, 2, arithmetic('%'));
export const pmod = defineFunction(2, 2, arithmetic('pmod'));
export const try_add = tried('+');
export const try_subtract = tried('-');
export const try_multiply = tried('*');
export const try_divide = tried('/');
export const try_mod = tried('%');
