// Casts of expressions, both those that are written and those that Spark adds.
import { CinderError, quote } from '../base/errors.js';
import { RunContext } from '../columns/scalar-function.js';
import type { SqlValue } from '../types/cast.js';
import { digitsOf, isDatetime, isExact, isNumber, NULL_TYPE, type SqlType } from '../types/data-type.js';
import { rangeOf } from '../types/decimal.js';
import { refuseSpecialDate } from '../types/parse-text.js';
import { type BoundExpr, constant, fold, strict } from './bound.js';
import { ANSI_MODE, type Mode } from './mode.js';

export function wrongTypes(...types: SqlType[]): CinderError {
  return new CinderError('WRONG_TYPE', `It cannot take ${types.join(' with ')}. Convert with CAST.`);
}

/** Whether every value of one type is already a value of the other, in the same form. */
function keepsRepresentation(from: SqlType, to: SqlType): boolean {
  if (to === 'double') return from === 'int' || from === 'float';
  return (
    isExact(from) &&
    isExact(to) &&
    digitsOf(from)[1] === digitsOf(to)[1] &&
    rangeOf(from)[1] <= rangeOf(to)[1]
  );
}

/** A cast that loses nothing, and so cannot fail, needs no mode. */
export function cast(operand: BoundExpr, type: SqlType, mode = ANSI_MODE): BoundExpr {
  const from = operand.type;
  if (from === NULL_TYPE) return constant(type, null);
  if (from === type || keepsRepresentation(from, type)) return { ...operand, type, isLiteral: false };
  const convert = mode.castFunction(from, type);
  if (!convert) throw new CinderError('WRONG_TYPE', `There is no cast from ${from} to ${type}.`);
  const malformed = (value: SqlValue): null => {
    if (operand.isConstant && isDatetime(type)) refuseSpecialDate(String(value));
    return mode.invalid(
      () => `${quote(value)} cannot be cast to ${type}. TRY_CAST gives null for such a value.`,
    );
  };
  const converting = strict(type, [operand], (value) => {
    const converted = convert(value);
    return converted === undefined ? malformed(value) : converted;
  });
  return operand.isConstant ? fold(converting, new RunContext()) : converting;
}

/** The implicit cast for a function that takes `type`. */
export function coerce(operand: BoundExpr, type: SqlType, mode: Mode): BoundExpr {
  if (!mode.coercion.canCastImplicitly(operand.type, type)) throw wrongTypes(operand.type);
  return cast(operand, type, mode);
}

/** An operand that must have a type already. */
export function requireType(operand: BoundExpr, type: SqlType): BoundExpr {
  if (operand.type !== type && operand.type !== NULL_TYPE) throw wrongTypes(operand.type);
  return cast(operand, type);
}

/** A number of any type, where text counts as a double. */
export const asNumber = (operand: BoundExpr, mode: Mode): BoundExpr =>
  isNumber(operand.type) ? operand : coerce(operand, 'double', mode);

/** Which of the mode's rules gives the operands one type. */
export type Purpose = 'choice' | 'comparison' | 'arithmetic';

export function commonTypeOf(operands: readonly BoundExpr[], purpose: Purpose, mode: Mode): SqlType {
  const types = operands.map(({ type }) => type);
  // Text goes first where it swallows other types, since those may have nothing else in common.
  if (mode.isLegacy) types.sort((a, b) => Number(b === 'string') - Number(a === 'string'));
  return types.reduce((common, type) => {
    const merged = mode.coercion[purpose](common, type);
    if (!merged) throw wrongTypes(common, type);
    return merged;
  });
}

/** Casts the operands to their common type. */
export function unify(operands: readonly BoundExpr[], purpose: Purpose, mode: Mode): BoundExpr[] {
  const type = commonTypeOf(operands, purpose, mode);
  return operands.map((operand) => cast(operand, type, mode));
}
