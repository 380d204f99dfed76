// Comparisons, and SQL's logic of true, false and null.
import { compareText } from '../../base/text.js';
import { compareNumbers } from '../../columns/compare.js';
import type { RunContext } from '../../columns/scalar-function.js';
import type { SqlValue } from '../../types/cast.js';
import { digitsOf, isDecimal, isIntegral, isNumber, isScalar } from '../../types/data-type.js';
import { type ExactInt, rescale } from '../../types/decimal.js';
import { boundCall, type BoundExpr, constant, constantValue, type Evaluate, strict } from '../bound.js';
import { cast, coerce, type Purpose, unify, wrongTypes } from '../casts.js';
import { letBinding } from '../let-binding.js';
import type { Mode } from '../mode.js';
import { comparing, LOOPS, vectorize, vectorizeEach } from '../vectorized.js';
import { abridged, type Bind, defineFunction, type FunctionDefinition, infix } from './definition.js';

/** Spark's order for two values of one type: NaN equals itself and is above every number. */
export function compareValues(a: SqlValue, b: SqlValue): number {
  if (a === b) return 0;
  if (typeof a === 'string') return compareText(a, b as string);
  return compareNumbers(a as number, b as number);
}

export function comparable(operands: readonly BoundExpr[], purpose: Purpose, mode: Mode): BoundExpr[] {
  const unified = unify(operands, purpose, mode);
  if (!isScalar(unified[0].type)) throw wrongTypes(unified[0].type);
  return unified;
}

function comparison(holds: (order: number) => boolean): Bind {
  return (given, mode) => {
    const operands = comparable(given, 'comparison', mode);
    const column = vectorize(operands, comparing(holds));
    return strict('boolean', operands, (a, b) => holds(compareValues(a, b)), column);
  };
}

/** Spark turns `i < 1.5` into `i < 2`, which shows in the name. Beyond bigint's range it gives no null. */
function inequality(symbol: string, holds: (order: number) => boolean): FunctionDefinition {
  return infix(symbol, (operands, mode) => {
    const compared = comparison(holds)(operands, mode);
    const at = operands.findIndex(({ type, isLiteral }) => isLiteral && isDecimal(type));
    if (at < 0 || !isIntegral(operands[1 - at].type)) return compared;
    const { type } = operands[at];
    const roundsUp = (symbol === '<' || symbol === '>=') === (at === 1);
    const rounding = roundsUp ? 'ceiling' : 'floor';
    const bound = rescale(constantValue(operands[at]) as ExactInt, -digitsOf(type)[1], rounding);
    if (BigInt.asIntN(64, BigInt(bound)) === BigInt(bound))
      return { ...compared, rewrite: (texts) => `(${texts.with(at, String(bound)).join(` ${symbol} `)})` };
    const always = holds(bound > 0 === (at === 0) ? 1 : -1);
    return { ...constant('boolean', Number(always)), rewrite: () => String(always) };
  });
}

/** With ANSI mode off, a boolean equals the number 0 or 1. Spark then writes `b = 1` as `b`, and `b = 0` as `(NOT b)`. */
function equality(bind: Bind, write: (truth: string, subject: string) => string): Bind {
  return (operands, mode) => {
    const at = operands.findIndex(({ type }) => type === 'boolean');
    const number = operands[1 - at];
    if (!mode.isLegacy || at < 0 || !isNumber(number.type)) return bind(operands, mode);
    const value = number.isLiteral && constantValue(number);
    if (value !== 0 && value !== rescale(1, digitsOf(number.type)[1]))
      return bind(operands.with(at, cast(operands[at], number.type, mode)), mode);
    return {
      ...bind(operands.with(1 - at, constant('boolean', Number(value !== 0))), mode),
      rewrite: (texts) => write(value ? texts[at] : `(NOT ${texts[at]})`, texts[at]),
    };
  };
}

const equals = equality(
  comparison((order) => order === 0),
  (truth) => truth,
);

const equalsOrBothNull: Bind = (given, mode) => {
  const [left, right] = comparable(given, 'comparison', mode);
  const evaluate: Evaluate = (values, context) => {
    const [a, b] = [left.row(values, context), right.row(values, context)];
    return Number(a === null || b === null ? a === b : compareValues(a, b) === 0);
  };
  return boundCall('boolean', evaluate, equals(given, mode).column);
};

/** A comparison as Spark writes it, for the name of what it is part of. */
export const writeComparison = (bound: BoundExpr | undefined, symbol: string, texts: string[]): string =>
  bound?.rewrite?.(texts) ?? `(${texts[0]} ${symbol} ${texts[1]})`;

const differs: Bind = (operands, mode) => {
  const same = equals(operands, mode);
  return { ...negation([same], mode), rewrite: (texts) => `(NOT ${writeComparison(same, '=', texts)})` };
};

/** Spark 3 names it as the two comparisons. */
const isBetween: Bind = ([given, low, high], mode) => {
  let tests: BoundExpr[];
  const bound = letBinding(given, [
    (value) =>
      connective(0)((tests = [atLeast.bind([value, low], mode), atMost.bind([value, high], mode)]), mode),
  ]);
  const rewrite = ([subject, ...limits]: string[]): string => {
    const [first, second] = ['>=', '<='].map((symbol, i) =>
      writeComparison(tests[i], symbol, [abridged(subject), limits[i]]),
    );
    return `(${first} AND ${second})`;
  };
  return mode.isLegacy ? { ...bound, rewrite } : bound;
};

/** AND or OR. An operand that is `decisive` settles it, even if the other is null. */
function connective(decisive: number): Bind {
  return (given, mode) => {
    if (given.every(({ type }) => type === 'string')) throw wrongTypes('string', 'string');
    const operands = given.map((operand) => coerce(operand, 'boolean', mode));
    const [left, right] = operands;
    const evaluate: Evaluate = (values, context) => {
      const a = left.row(values, context);
      if (a === decisive) return a;
      const b = right.row(values, context);
      return b === decisive || a !== null ? b : null;
    };
    return boundCall('boolean', evaluate, vectorize(operands, decisive ? LOOPS.or : LOOPS['*']));
  };
}

const negation: Bind = ([operand], mode) =>
  strict('boolean', [coerce(operand, 'boolean', mode)], (value) => 1 - value);

const isMember: Bind = (given, mode) => {
  const operands = comparable(given, 'choice', mode);
  const [sought, ...list] = operands;
  const constants = new Set(list.filter((item) => item.isConstant).map(constantValue));
  const others = list.filter((item) => !item.isConstant);
  const find = (value: SqlValue, values: readonly SqlValue[], context: RunContext): SqlValue => {
    if (value === null) return null;
    if (constants.has(value)) return 1;
    let missed = constants.has(null) ? null : 0;
    for (const other of others) {
      const item = other.row(values, context);
      if (item === null) missed = null;
      else if (compareValues(value, item) === 0) return 1;
    }
    return missed;
  };
  const column =
    others.length === 0
      ? vectorizeEach([sought], function (value) {
          return find(value, [], this);
        })
      : undefined;
  const evaluate: Evaluate = (values, context) => find(sought.row(values, context), values, context);
  return boundCall('boolean', evaluate, column);
};

function nullTest(whenNull: number): Bind {
  return ([operand]) =>
    boundCall(
      'boolean',
      (values, context) => (operand.row(values, context) === null ? whenNull : 1 - whenNull),
      vectorizeEach([operand], () => 1 - whenNull),
    );
}

export const equalTo = infix('=', equals);
export const lessThan = inequality('<', (order) => order < 0);
export const greaterThan = inequality('>', (order) => order > 0);
export const atMost = inequality('<=', (order) => order <= 0);
export const atLeast = inequality('>=', (order) => order >= 0);
export const notEqual = {
  ...equalTo,
  bind: differs,
  label: ([a, b]) => `(NOT (${a} = ${b}))`,
} satisfies FunctionDefinition;
export const nullSafeEqualTo = infix(
  '<=>',
  equality(equalsOrBothNull, (truth, subject) => `((${abridged(subject)} IS NOT NULL) AND ${truth})`),
);
export const and = infix('AND', connective(0));
export const or = infix('OR', connective(1));
export const not = defineFunction(1, 1, negation, ([a]) => `(NOT ${a})`);
export const isIn = defineFunction(
  2,
  Infinity,
  isMember,
  ([a, ...items]) => `(${a} IN (${items.join(', ')}))`,
);
export const between = defineFunction(3, 3, isBetween);
export const isnull = defineFunction(1, 1, nullTest(1), ([a]) => `(${a} IS NULL)`);
export const isnotnull = defineFunction(1, 1, nullTest(0), ([a]) => `(${a} IS NOT NULL)`);
