// Comparisons, and SQL's logic of true, false and null.
import { compareText } from '../../base/compare-text.js';
import { compareNumbers } from '../../columns/compare.js';
import { shift, type Whole } from '../../types/decimal.js';
import { digitsOf, isDecimal, isIntegral, isScalar, wrongTypes } from '../../types/sql-type.js';
import { coerce, unify } from '../values/cast.js';
import { constant, derived, type Expression, strict, type Value } from '../values/expression.js';
import { inTurn } from '../values/in-turn.js';
import { comparing, LOOPS, sweepEach, sweepWith } from '../values/sweep.js';
import { type Build, type Definition, type Definitions, infix, taking } from './definition.js';

/** Spark's order for two values of one type: NaN equals itself and is above every number. */
export function compare(a: Value, b: Value): number {
  if (a === b) return 0;
  if (typeof a === 'string') return compareText(a, b as string);
  return compareNumbers(a as number, b as number);
}

export function comparable(operands: readonly Expression[]): Expression[] {
  const unified = unify(operands);
  if (!isScalar(unified[0].type)) throw wrongTypes(unified[0].type);
  return unified;
}

function comparison(holds: (order: number) => boolean): Build {
  return (given) => {
    const operands = comparable(given);
    return strict('boolean', operands, (a, b) => holds(compare(a, b)), sweepWith(operands, comparing(holds)));
  };
}

/** Spark turns `i < 1.5` into `i < 2`, which shows in the name. Beyond bigint's range it gives no null. */
function inequality(symbol: string, holds: (order: number) => boolean): Definition {
  return infix(symbol, (operands) => {
    const compared = comparison(holds)(operands);
    const at = operands.findIndex(({ type, isLiteral }) => isLiteral && isDecimal(type));
    if (at < 0 || !isIntegral(operands[1 - at].type)) return compared;
    const { type, evaluate } = operands[at];
    const roundsUp = (symbol === '<' || symbol === '>=') === (at === 1);
    const bound = shift(evaluate([]) as Whole, -digitsOf(type)[1], roundsUp ? 'ceiling' : 'floor');
    if (BigInt.asIntN(64, BigInt(bound)) === BigInt(bound))
      return { ...compared, rewrite: (texts) => `(${texts.with(at, String(bound)).join(` ${symbol} `)})` };
    const always = holds(bound > 0 === (at === 0) ? 1 : -1);
    return { ...constant('boolean', Number(always)), rewrite: () => String(always) };
  });
}

export const equals: Build = (operands) => comparison((order) => order === 0)(operands);

const nullSafeEquals: Build = (given) => {
  const [left, right] = comparable(given);
  const evaluate = (row: readonly Value[]): number => {
    const [a, b] = [left.evaluate(row), right.evaluate(row)];
    return Number(a === null || b === null ? a === b : compare(a, b) === 0);
  };
  return derived('boolean', given, evaluate, equals(given).sweep);
};

/** AND or OR. An operand that is `decisive` settles it, even if the other is null. */
function connective(decisive: number): Build {
  return (given) => {
    if (given.every(({ type }) => type === 'string')) throw wrongTypes('string', 'string');
    const operands = given.map((operand) => coerce(operand, 'boolean'));
    const [left, right] = operands;
    const evaluate = (row: readonly Value[]): Value => {
      const a = left.evaluate(row);
      if (a === decisive) return a;
      const b = right.evaluate(row);
      return b === decisive || a !== null ? b : null;
    };
    return derived('boolean', operands, evaluate, sweepWith(operands, decisive ? LOOPS.or : LOOPS['*']));
  };
}

const isIn: Build = (given) => {
  const operands = comparable(given);
  const [sought, ...list] = operands;
  const constants = new Set(list.filter((item) => item.isConstant).map((item) => item.evaluate([])));
  const others = list.filter((item) => !item.isConstant);
  const find = (value: Value, row: readonly Value[]): Value => {
    if (value === null) return null;
    if (constants.has(value)) return 1;
    let missed = constants.has(null) ? null : 0;
    for (const other of others) {
      const item = other.evaluate(row);
      if (item === null) missed = null;
      else if (compare(value, item) === 0) return 1;
    }
    return missed;
  };
  const sweep = others.length === 0 ? sweepEach([sought], (value) => find(value, [])) : undefined;
  return derived('boolean', operands, (row) => find(sought.evaluate(row), row), sweep);
};

export function nullTest(whenNull: number): Build {
  return ([operand]) =>
    derived(
      'boolean',
      [operand],
      (row) => (operand.evaluate(row) === null ? whenNull : 1 - whenNull),
      sweepEach([operand], () => 1 - whenNull),
    );
}

export function logicFunctions(): Definitions {
  const [atLeast, atMost] = [
    inequality('>=', (order) => order >= 0),
    inequality('<=', (order) => order <= 0),
  ];
  return {
    '=': infix('=', equals),
    '<': inequality('<', (order) => order < 0),
    '>': inequality('>', (order) => order > 0),
    '<=': atMost,
    '>=': atLeast,
    '<=>': infix('<=>', nullSafeEquals),
    and: infix('AND', connective(0)),
    or: infix('OR', connective(1)),
    not: taking(
      1,
      1,
      ([operand]) => strict('boolean', [coerce(operand, 'boolean')], (value) => 1 - value),
      (a) => `(NOT ${a})`,
    ),
    in: taking(2, Infinity, isIn),
    between: taking(3, 3, ([given, low, high]) =>
      inTurn(given, [(value) => connective(0)([atLeast.build([value, low]), atMost.build([value, high])])]),
    ),
    isnull: taking(1, 1, nullTest(1), (a) => `(${a} IS NULL)`),
    isnotnull: taking(1, 1, nullTest(0), (a) => `(${a} IS NOT NULL)`),
  };
}
