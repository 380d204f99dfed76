// Functions that choose among their operands, and evaluate only those that they need.
import { commonType, wrongTypes } from '../../types/sql-type.js';
import { coerce, expect, unify } from '../values/cast.js';
import { constant, derived, type Expression, type Value } from '../values/expression.js';
import { inTurn } from '../values/in-turn.js';
import { sweepEach, sweepIf } from '../values/sweep.js';
import { type Build, type Definitions, named, taking } from './definition.js';
import { comparable, compare, equals, nullTest } from './logic.js';

/** A sweep works out every branch for every row, and nests as deeply as there are branches. */
const MOST_SWEPT_BRANCHES = 32;

const isCondition = (_: Expression, i: number, all: Expression[]): boolean =>
  i % 2 === 0 && i < all.length - 1;

/** Takes conditions and results by turns, and then perhaps a result for all other rows. */
export const caseWhen: Build = (operands) => {
  const conditions = operands.filter(isCondition).map((operand) => expect(operand, 'boolean'));
  const results = unify([
    ...operands.filter((each, i) => !isCondition(each, i, operands)),
    constant('void', null),
  ]);
  const evaluate = (row: readonly Value[]): Value => {
    let branch = 0;
    while (branch < conditions.length && conditions[branch].evaluate(row) !== 1) branch++;
    return results[branch].evaluate(row);
  };
  const sweep =
    conditions.length > MOST_SWEPT_BRANCHES
      ? undefined
      : conditions.reduceRight(
          (rest, condition, i) => sweepIf([condition, results[i], { sweep: rest }]),
          results[conditions.length].sweep,
        );
  return derived(results[0].type, operands, evaluate, sweep);
};

/** `CASE subject WHEN value THEN …`. */
export const caseOf: Build = ([given, ...operands]) =>
  inTurn(given, [
    (subject) =>
      caseWhen(operands.map((each, i) => (isCondition(each, i, operands) ? equals([subject, each]) : each))),
  ]);

const nullIf: Build = ([given, other]) =>
  inTurn(given, [(value) => caseWhen([equals([value, other]), constant('void', null), value])]);

const coalesce: Build = (given) => {
  const operands = unify(given);
  const evaluate = (row: readonly Value[]): Value => {
    let value: Value = null;
    for (let i = 0; value === null && i < operands.length; i++) value = operands[i].evaluate(row);
    return value;
  };
  return derived(operands[0].type, operands, evaluate, operands[0].sweep);
};

/** `greatest` and `least`, which pass over nulls. */
function extreme(sign: number): Build {
  return (given) => {
    const type = commonType(given);
    if (type !== 'string' && given.some((operand) => operand.type === 'string'))
      throw wrongTypes('string', type);
    const operands = comparable(given);
    const better = (best: Value, value: Value): Value =>
      value !== null && (best === null || sign * compare(value, best) > 0) ? value : best;
    const evaluate = (row: readonly Value[]): Value =>
      operands.reduce<Value>((best, operand) => better(best, operand.evaluate(row)), null);
    return derived(
      type,
      operands,
      evaluate,
      sweepEach(operands, (a, b) => better(a, b!)),
    );
  };
}

const floating = (operand: Expression): Expression =>
  operand.type === 'float' ? operand : coerce(operand, 'double');

const isNaN: Build = ([given]) => {
  const operand = floating(given);
  return derived(
    'boolean',
    [operand],
    (row) => Number(Number.isNaN(operand.evaluate(row))),
    sweepEach([operand], () => 0),
  );
};

const nanvl: Build = (given) => {
  const [first, second] = unify(
    given.map((operand, i) => (i > 0 && operand.type === 'void' ? operand : floating(operand))),
  );
  const evaluate = (row: readonly Value[]): Value => {
    const value = first.evaluate(row);
    return Number.isNaN(value) ? second.evaluate(row) : value;
  };
  return derived(first.type, given, evaluate, first.sweep);
};

export function choiceFunctions(): Definitions {
  return {
    if: taking(3, 3, caseWhen, (...operands) => `(IF(${operands.join(', ')}))`),
    coalesce: taking(1, Infinity, coalesce),
    ...named('ifnull nvl', taking(2, 2, coalesce)),
    nvl2: taking(3, 3, ([tested, ...results]) => caseWhen([nullTest(0)([tested]), ...results])),
    nullif: taking(2, 2, nullIf),
    greatest: taking(2, Infinity, extreme(1)),
    least: taking(2, Infinity, extreme(-1)),
    isnan: taking(1, 1, isNaN),
    nanvl: taking(2, 2, nanvl),
  };
}
