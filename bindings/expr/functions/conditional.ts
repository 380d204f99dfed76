// Functions that choose among their operands, and evaluate only those that they need.
import type { SqlValue } from '../../types/cast.js';
import { NULL_TYPE } from '../../types/data-type.js';
import { boundCall, type BoundExpr, constant, type Evaluate } from '../bound.js';
import { coerce, requireType, unify, wrongTypes } from '../casts.js';
import { letBinding } from '../let-binding.js';
import type { Mode } from '../mode.js';
import { vectorizeEach, vectorizeIf } from '../vectorized.js';
import { abridged, type Bind, defineFunction } from './definition.js';
import { comparable, compareValues, equalTo, isnotnull, writeComparison } from './predicates.js';

/** Vectorised, it works out every branch for every row, and nests as deeply as there are branches. */
const MAX_VECTORIZED_BRANCHES = 32;

const isCondition = (_: BoundExpr, i: number, all: BoundExpr[]): boolean => i % 2 === 0 && i < all.length - 1;

/** Takes conditions and results by turns, and then perhaps a result for all other rows. */
const firstMatch: Bind = (operands, mode) => {
  const conditions = operands.filter(isCondition).map((operand) => requireType(operand, 'boolean'));
  const results = unify(
    [...operands.filter((each, i) => !isCondition(each, i, operands)), constant(NULL_TYPE, null)],
    'choice',
    mode,
  );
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

const firstEqual: Bind = ([given, ...operands], mode) => {
  let branches: BoundExpr[];
  const bound = letBinding(given, [
    (subject) => {
      branches = operands.map((each, i) =>
        isCondition(each, i, operands) ? equalTo.bind([subject, each], mode) : each,
      );
      return firstMatch(branches, mode);
    },
  ]);
  return { ...bound, rewrite: (texts) => writeCaseOf(texts, branches) };
};

const nullIf: Bind = ([given, other], mode) =>
  letBinding(given, [
    (value) => firstMatch([equalTo.bind([value, other], mode), constant(NULL_TYPE, null), value], mode),
  ]);

const firstNotNull: Bind = (given, mode) => {
  const operands = unify(given, 'choice', mode);
  const evaluate: Evaluate = (values, context) => {
    let value: SqlValue = null;
    for (let i = 0; value === null && i < operands.length; i++) value = operands[i].row(values, context);
    return value;
  };
  return boundCall(operands[0].type, evaluate, operands[0].column);
};

/** `greatest` and `least`, which pass over nulls. */
function extreme(sign: number): Bind {
  return (given, mode) => {
    const other = given.find(({ type }) => type !== 'string' && type !== NULL_TYPE);
    if (other && given.some(({ type }) => type === 'string')) throw wrongTypes('string', other.type);
    const operands = comparable(given, 'choice', mode);
    const better = (best: SqlValue, value: SqlValue): SqlValue =>
      value !== null && (best === null || sign * compareValues(value, best) > 0) ? value : best;
    const evaluate: Evaluate = (values, context) =>
      operands.reduce<SqlValue>((best, operand) => better(best, operand.row(values, context)), null);
    const column = vectorizeEach(operands, (a, b) => better(a, b!));
    return boundCall(operands[0].type, evaluate, column);
  };
}

const floating = (operand: BoundExpr, mode: Mode): BoundExpr =>
  operand.type === 'float' ? operand : coerce(operand, 'double', mode);

const testNaN: Bind = ([given], mode) => {
  const operand = floating(given, mode);
  const column = vectorizeEach([operand], () => 0);
  return boundCall(
    'boolean',
    (values, context) => Number(Number.isNaN(operand.row(values, context))),
    column,
  );
};

const firstNotNaN: Bind = (given, mode) => {
  const [first, second] = unify(
    given.map((operand, i) => (i > 0 && operand.type === NULL_TYPE ? operand : floating(operand, mode))),
    'choice',
    mode,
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
export const nvl2 = defineFunction(3, 3, ([tested, ...results], mode) =>
  firstMatch([isnotnull.bind([tested], mode), ...results], mode),
);
export const nullif = defineFunction(2, 2, nullIf);
export const greatest = defineFunction(2, Infinity, extreme(1));
export const least = defineFunction(2, Infinity, extreme(-1));
export const isnan = defineFunction(1, 1, testNaN);
export const nanvl = defineFunction(2, 2, firstNotNaN);

function writeCase(texts: readonly string[]): string {
  const keyword = (i: number): string => (i % 2 ? 'THEN' : i === texts.length - 1 ? 'ELSE' : 'WHEN');
  return `CASE ${texts.map((text, i) => `${keyword(i)} ${text}`).join(' ')} END`;
}

/** `branches` are given once the comparisons are bound. */
function writeCaseOf([subject, ...texts]: readonly string[], branches: readonly BoundExpr[] = []): string {
  return writeCase(
    texts.map((text, i) =>
      i % 2 === 0 && i < texts.length - 1
        ? writeComparison(branches[i], '=', [abridged(subject), text])
        : text,
    ),
  );
}

export const caseWhen = defineFunction(2, Infinity, firstMatch, writeCase);
/** `CASE subject WHEN value THEN …`. */
export const caseOf = defineFunction(3, Infinity, firstEqual, writeCaseOf);
