import { CinderError } from '../../base/cinder-error.js';
import {
  add,
  divide,
  fitting,
  multiply,
  quotient,
  rangeOf,
  remainder,
  shift,
  subtract,
  type Whole,
} from '../../types/decimal.js';
import { bigintCell, DAY_MILLISECONDS } from '../../types/js-values.js';
import {
  commonType,
  decimal,
  digitsOf,
  isDecimal,
  isExact,
  isIntegral,
  isNumber,
  type SqlType,
  wrongTypes,
} from '../../types/sql-type.js';
import { asNumber, cast, expect, unify } from '../values/cast.js';
import { type Expression, orNull, strict } from '../values/expression.js';
import { checkMoment } from '../values/from-text.js';
import { LOOPS, sweepWith, sweepWithin } from '../values/sweep.js';
import { type Build, type Definitions, infix, taking } from './definition.js';

type Operator = '+' | '-' | '*' | '/' | '%' | 'pmod' | 'div';

/** The digits after the point that a decimal result keeps, however many it has before it. */
const LEAST_SCALE = 6;

const ON_DOUBLES: Record<string, (a: number, b: number) => number> = {
  '+': (a, b) => a + b,
  '-': (a, b) => a - b,
  '*': (a, b) => a * b,
  '/': (a, b) => a / b,
  '%': (a, b) => a % b,
};

function onWholes(operator: Operator): (a: Whole, b: Whole) => Whole {
  if (operator === 'pmod')
    return (a, b) => (remainder(a, b) < 0 ? remainder(add(remainder(a, b), b), b) : remainder(a, b));
  return { '+': add, '-': subtract, '*': multiply, '/': quotient, div: quotient, '%': remainder }[operator];
}

/** Spark looks at a divisor first, but a null dividend still spares it from being zero. */
function operation<T extends Whole>(
  operator: Operator,
  type: SqlType,
  operands: Expression[],
  compute: (a: T, b: T) => Whole,
  sweep?: Expression['sweep'],
): Expression {
  if ('+-*'.includes(operator)) return strict(type, operands, compute, sweep);
  // Made once, since try_divide may catch it in every row.
  let byZero: CinderError | undefined;
  const guarded = (b: T, a: T): Whole => {
    if (b !== 0) return compute(a, b);
    const reason = 'Division by zero. Use try_divide, or nullif(divisor, 0), to get null.';
    throw (byZero ??= new CinderError('INVALID_VALUE', reason));
  };
  return strict(type, [operands[1], operands[0]], guarded, sweep);
}

function floating(operator: Operator, type: SqlType, operands: Expression[]): Expression {
  const narrow = type === 'float' ? Math.fround : Number;
  const compute = ON_DOUBLES[operator] ?? ((a, b) => (a % b < 0 ? narrow((a % b) + b) % b : a % b));
  const converted = operands.map((operand) => cast(operand, type));
  if (type === 'float') return operation<number>(operator, type, converted, (a, b) => narrow(compute(a, b)));
  return operation(
    operator,
    type,
    converted,
    compute,
    LOOPS[operator] && sweepWith(converted, LOOPS[operator]),
  );
}

function decimalDigits({ type, isLiteral, evaluate }: Expression): [number, number] {
  return isLiteral && isIntegral(type) ? [String(evaluate([])).replace('-', '').length, 0] : digitsOf(type);
}

/** The digits that the exact result needs before and after the point, by Spark's rules. */
function resultDigits(operator: Operator, operands: Expression[]): [number, number] {
  const [[wholeA, scaleA], [wholeB, scaleB]] = operands.map(decimalDigits);
  if (operator === '*') return [wholeA + wholeB + 1, scaleA + scaleB];
  if (operator === '/') return [wholeA + scaleB, Math.max(LEAST_SCALE, scaleA + wholeB + scaleB + 1)];
  const whole = '+-'.includes(operator) ? Math.max(wholeA, wholeB) + 1 : Math.min(wholeA, wholeB);
  return [whole, Math.max(scaleA, scaleB)];
}

function exact(operator: Operator, common: SqlType, operands: Expression[]): Expression {
  const [whole, exactScale] = resultDigits(operator, operands);
  const type =
    operator === 'div' ? 'bigint' : isDecimal(common) ? decimal(whole, exactScale, LEAST_SCALE) : common;
  const [scaleA, scaleB, scale] = [...operands, { type }].map((each) => digitsOf(each.type)[1]);
  const fit = fitting(type);
  if (operator === '/') {
    const places = scale + scaleB - scaleA;
    return operation(operator, type, operands, (a, b) =>
      fit(divide(shift(a, Math.max(places, 0)), shift(b, Math.max(-places, 0)), 'half up')),
    );
  }
  const [placesA, placesB] = operator === '*' ? [0, 0] : [exactScale - scaleA, exactScale - scaleB];
  const places = operator === 'div' ? 0 : scale - exactScale;
  const compute = onWholes(operator);
  const loop = !placesA && !placesB && !places && LOOPS[operator];
  const sweep = loop ? sweepWithin(sweepWith(operands, loop), rangeOf(type)) : undefined;
  return operation(
    operator,
    type,
    operands,
    (a, b) => fit(shift(compute(shift(a, placesA), shift(b, placesB)), places)),
    sweep,
  );
}

export function addDays(date: Expression, days: Expression, sign: number): Expression {
  return strict('date', [date, expect(days, 'int')], (start, count) =>
    checkMoment(start + sign * count * DAY_MILLISECONDS),
  );
}

function arithmetic(operator: Operator): Build {
  return (operands) => {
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
    let common = commonType(operands);
    if (types.includes('void') && (common === 'void' || common === 'string'))
      common = operator === 'div' ? 'bigint' : 'double';
    if (!(operator === 'div' ? isExact : isNumber)(common)) throw wrongTypes(...types);
    if (operator === '/' && !isDecimal(common)) return floating(operator, 'double', unify(operands));
    if (!isExact(common)) return floating(operator, common, operands);
    return exact(
      operator,
      common,
      operands.map((operand) => (isExact(operand.type) ? operand : cast(operand, common))),
    );
  };
}

function signed(onDouble: (value: number) => number, isNegated: (value: Whole) => boolean): Build {
  return ([given]) => {
    const operand = asNumber(given);
    if (!isExact(operand.type)) return strict(operand.type, [operand], onDouble);
    const fit = fitting(operand.type);
    return strict(operand.type, [operand], (value) => (isNegated(value) ? fit(subtract(0, value)) : value));
  };
}

function bitwise(operate: (a: bigint, b: bigint) => bigint): Build {
  return (given) => {
    const operands = unify(given);
    const type = operands[0].type === 'void' ? 'int' : operands[0].type;
    if (!isIntegral(type)) throw wrongTypes(...given.map((operand) => operand.type));
    return strict(type, operands, (a, b = 0) => bigintCell(operate(BigInt(a), BigInt(b))));
  };
}

export function arithmeticFunctions(): Definitions {
  const attempted = (operator: Operator): Definitions[string] =>
    taking(2, 2, (operands) => orNull(operands, arithmetic(operator)));
  const negate = signed(
    (value) => -value,
    () => true,
  );
  return {
    ...Object.fromEntries(
      (['+', '-', '*', '/', '%', 'div'] as const).map((symbol) => [
        symbol,
        infix(symbol, arithmetic(symbol)),
      ]),
    ),
    '&': infix(
      '&',
      bitwise((a, b) => a & b),
    ),
    '|': infix(
      '|',
      bitwise((a, b) => a | b),
    ),
    '^': infix(
      '^',
      bitwise((a, b) => a ^ b),
    ),
    '~': taking(
      1,
      1,
      bitwise((a) => ~a),
      (a) => `~${a}`,
    ),
    'unary -': taking(1, 1, negate, (a) => `(- ${a})`),
    negative: taking(1, 1, negate),
    positive: taking(
      1,
      1,
      ([operand]) => ({ ...asNumber(operand), isLiteral: false }),
      (a) => `(+ ${a})`,
    ),
    abs: taking(
      1,
      1,
      signed(Math.abs, (value) => value < 0),
    ),
    mod: taking(2, 2, arithmetic('%')),
    pmod: taking(2, 2, arithmetic('pmod')),
    try_add: attempted('+'),
    try_subtract: attempted('-'),
    try_multiply: attempted('*'),
    try_divide: attempted('/'),
    try_mod: attempted('%'),
  };
}
