// The one table of the names that SQL text calls functions and operators by.
import { CinderError, quote, suggest } from '../../base/errors.js';
import { lazy } from '../../base/lazy.js';
import * as arithmetic from '../functions/arithmetic.js';
import * as arrays from '../functions/arrays.js';
import * as conditional from '../functions/conditional.js';
import * as dates from '../functions/dates.js';
import type { FunctionDefinition } from '../functions/definition.js';
import * as maths from '../functions/maths.js';
import * as patterns from '../functions/patterns.js';
import * as predicates from '../functions/predicates.js';
import * as strings from '../functions/strings.js';
import { call, type Expr } from '../tree.js';

const AGGREGATE =
  /^(count\w*|sum|avg|mean|median|mode|m(in|ax)(_by)?|first|last|std\w*|var(iance|_\w+)|corr|covar_\w+|collect_\w+|(approx_|percentile)\w*)$/;

export function notRowWise(construct: string): CinderError {
  const reason = `${construct} is not supported. A statement works on one row at a time: SELECT … FROM __THIS__ [WHERE …].`;
  return new CinderError('UNSUPPORTED', reason);
}

/** The exports of a module that are functions under their own names. One in camel case has a symbol or a keyword. */
const exportedBy = (module: object): [string, FunctionDefinition][] =>
  Object.entries(module).filter(([name, value]) => name === name.toLowerCase() && 'arity' in value);

// prettier-ignore
const otherNames = (): Record<string, FunctionDefinition> => ({
  '+': arithmetic.addOperator, '-': arithmetic.subtractOperator, '*': arithmetic.multiplyOperator,
  '/': arithmetic.divideOperator, '%': arithmetic.remainderOperator,
  '&': arithmetic.bitwiseAnd, '|': arithmetic.bitwiseOr, '^': arithmetic.bitwiseXor, '~': arithmetic.bitwiseNot,
  '=': predicates.equalTo, '==': predicates.equalTo, '!=': predicates.notEqual, '<>': predicates.notEqual,
  '<': predicates.lessThan, '<=': predicates.atMost, '>': predicates.greaterThan, '>=': predicates.atLeast,
  '<=>': predicates.nullSafeEqualTo, in: predicates.isIn,
  'unary -': arithmetic.unaryMinus, '[]': arrays.getItem, '||': { ...strings.concat, label: 'concat', isInfix: true },
  if: conditional.ifElse, nvl: conditional.ifnull, dayofmonth: dates.day,
  len: strings.length, char_length: strings.length, character_length: strings.length,
  lcase: strings.lower, ucase: strings.upper, substr: strings.substring, position: strings.locate,
});

const definitions = lazy(() => {
  const modules = [maths, strings, patterns, conditional, dates, arrays, arithmetic, predicates];
  return new Map([...modules.flatMap(exportedBy), ...Object.entries(otherNames())]);
});

/** The function or operator of this name, which is in lower case. */
export function definitionOf(name: string): FunctionDefinition {
  const definition = definitions().get(name);
  if (definition) return definition;
  if (AGGREGATE.test(name)) throw notRowWise(`The aggregate ${quote(name)}`);
  const advice = `${suggest(name, [...definitions().keys()])} For anything else, withColumn takes a JavaScript function.`;
  throw new CinderError('UNSUPPORTED', `The function ${quote(name)} is not supported. ${advice}`);
}

export const callNamed = (name: string, operands: readonly Expr[]): Expr =>
  call(name, definitionOf(name), operands);
