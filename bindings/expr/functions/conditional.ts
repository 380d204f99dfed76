// Functions that choose among their operands, and evaluate only those that they need.
import type { SqlValue } from '../../types/cast.js';
import { NULL_TYPE } from '../../types/data-type.js';
import { boundCall, type BoundExpr, constant, type Evaluate } from '../bound.js';
import { coerce, commonTypeOf, requireType, unify, wrongTypes } from '../casts.js';
import { letBinding } from '../let-binding.js';
import { vectorizeEach, vectorizeIf } from '../vectorized.js';
import { type Bind, defineFunction } from './definition.js';
import { comparable, compareValues, equalTo, isnotnull } from './predicates.js';

/** Vectorised, it works out every branch for every row, and nests as deeply as there are branches. */
const MAX_VECTORIZED_BRANCHES = 32;

const isCondition = (_: BoundExpr, i: number, all: BoundExpr[]): boolean => i % 2 === 0 && i < all.length - 1;

/** Takes conditions and results by turns, and then perhaps a result for all other rows. */
const firstMatch: Bind = (operands) => {
  const conditions = operands.filter(isCondition).map((operand) => requireType(operand, 'boolean'));
  const results = unify([
    ...operands.filter((each, i) => !isCondition(each, i, operands)),
    constant(NULL_TYPE, null),
  ]);
  const evaluate: Evaluate = (values, context) => {
    let branch = 0;
    while (branch < conditions.length && conditions[branch].row(values, context) !== 1) branch++;
    return results[branch].row(values, context);
  };
  const column =
    conditions.length > MAX_VECTORIZED_BRANCHES
      ? undefined
      : conditions.reduceRight(
          (rest, condition, i) => vectorizeIf([condition, results[i], { column: rest }]),
          results[conditions.length].column,
        );
  return boundCall(results[0].type, evaluate, column);
};

const firstEqual: Bind = ([given, ...operands]) =>
  letBinding(given, [
    (subject) =>
      firstMatch(
        operands.map((each, i) => (isCondition(each, i, operands) ? equalTo.bind([subject, each]) : each)),
      ),
  ]);

const nullIf: Bind = ([given, other]) =>
  letBinding(given, [
    (value) => firstMatch([equalTo.bind([value, other]), constant(NULL_TYPE, null), value]),
  ]);

const firstNotNull: Bind = (given) => {
  const operands = unify(given);
  const evaluate: Evaluate = (values, context) => {
    let value: SqlValue = null;
    for (let i = 0; value === null && i < operands.length; i++) value = operands[i].row(values, context);
    return value;
  };
  return boundCall(operands[0].type, evaluate, operands[0].column);
};

/** `greatest` and `least`, which pass over nulls. */
function extreme(sign: number): Bind {
  return (given) => {
    const type = commonTypeOf(given);
    if (type !== 'string' && given.some((operand) => operand.type === 'string'))
      throw wrongTypes('string', type);
    const operands = comparable(given);
    const better = (best: SqlValue, value: SqlValue): SqlValue =>
      value !== null && (best === null || sign * compareValues(value, best) > 0) ? value : best;
    const evaluate: Evaluate = (values, context) =>
      operands.reduce<SqlValue>((best, operand) => better(best, operand.row(values, context)), null);
    const column = vectorizeEach(operands, (a, b) => better(a, b!));
    return boundCall(type, evaluate, column);
  };
}

const floating = (operand: BoundExpr): BoundExpr =>
  operand.type === 'float' ? operand : coerce(operand, 'double');

const testNaN: Bind = ([given]) => {
  const operand = floating(given);
  const column = vectorizeEach([operand], () => 0);
  return boundCall(
    'boolean',
    (values, context) => Number(Number.isNaN(operand.row(values, context))),
    column,
  );
};

const firstNotNaN: Bind = (given) => {
  const [first, second] = unify(
    given.map((operand, i) => (i > 0 && operand.type === NULL_TYPE ? operand : floating(operand))),
  );
  const evaluate: Evaluate = (values, context) => {
    const value = first.row(values, context);
    return Number.isNaN(value) ? second.row(values, context) : value;
  };
  return boundCall(first.type, evaluate, first.column);
};

export const ifElse = defineFunction(3, 3, firstMatch, (operands) => `(IF(${operands.join(', ')}))`);
export const coalesce = defineFunction(1, Infinity, firstNotNull);
export const ifnull = defineFunction(2, 2, firstNotNull);
export const nvl2 = defineFunction(3, 3, ([tested, ...results]) =>
  firstMatch([isnotnull.bind([tested]), ...results]),
);
export const nullif = defineFunction(2, 2, nullIf);
export const greatest = defineFunction(2, Infinity, extreme(1));
export const least = defineFunction(2, Infinity, extreme(-1));
export const isnan = defineFunction(1, 1, testNaN);
export const nanvl = defineFunction(2, 2, firstNotNaN);

/** Spark's name for `CASE x WHEN` repeats x in every branch, so nested ones would have names of any length. */
const MAX_SUBJECT_LENGTH = 1000;

function writeCase(texts: readonly string[]): string {
  const keyword = (i: number): string => (i % 2 ? 'THEN' : i === texts.length - 1 ? 'ELSE' : 'WHEN');
  return `CASE ${texts.map((text, i) => `${keyword(i)} ${text}`).join(' ')} END`;
}

function writeCaseOf([subject, ...texts]: readonly string[]): string {
  const shown = subject.length > MAX_SUBJECT_LENGTH ? '…' : subject;
  return writeCase(
    texts.map((text, i) => (i % 2 === 0 && i < texts.length - 1 ? `(${shown} = ${text})` : text)),
  );
}

export const caseWhen = defineFunction(2, Infinity, firstMatch, writeCase);
/** `CASE subject WHEN value THEN …`. */
export const caseOf = defineFunction(3, Infinity, firstEqual, writeCaseOf);
