// Casts of expressions, both those that are written and those that Spark adds.
import { CinderError, quote } from '../base/errors.js';
import { RunContext } from '../columns/scalar-function.js';
import { castFunction } from '../types/cast.js';
import { canCastImplicitly, commonType } from '../types/coercion.js';
import { digitsOf, isExact, isNumber, NULL_TYPE, type SqlType } from '../types/data-type.js';
import { rangeOf } from '../types/decimal.js';
import { type BoundExpr, constant, fold, strict } from './bound.js';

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

/** `isLenient` gives null for malformed text, which saves TRY_CAST the cost of an error in each such row. */
export function cast(operand: BoundExpr, type: SqlType, isLenient = false): BoundExpr {
  const from = operand.type;
  if (from === NULL_TYPE) return constant(type, null);
  if (from === type || keepsRepresentation(from, type)) return { ...operand, type, isLiteral: false };
  const convert = castFunction(from, type);
  if (!convert) throw new CinderError('WRONG_TYPE', `There is no cast from ${from} to ${type}.`);
  const converting = strict(type, [operand], (value) => {
    const converted = convert(value);
    if (converted !== undefined || isLenient) return converted ?? null;
    const reason = `${quote(value)} cannot be cast to ${type}. TRY_CAST gives null for such a value.`;
    throw new CinderError('INVALID_VALUE', reason);
  });
  return operand.isConstant ? fold(converting, new RunContext()) : converting;
}

/** The implicit cast for a function that takes `type`. */
export function coerce(operand: BoundExpr, type: SqlType): BoundExpr {
  if (!canCastImplicitly(operand.type, type)) throw wrongTypes(operand.type);
  return cast(operand, type);
}

/** An operand that must have a type already. */
export function requireType(operand: BoundExpr, type: SqlType): BoundExpr {
  if (operand.type !== type && operand.type !== NULL_TYPE) throw wrongTypes(operand.type);
  return cast(operand, type);
}

/** A number of any type, where text counts as a double. */
export const asNumber = (operand: BoundExpr): BoundExpr =>
  isNumber(operand.type) ? operand : coerce(operand, 'double');

export function commonTypeOf(operands: readonly BoundExpr[]): SqlType {
  return operands.reduce<SqlType>((common, { type }) => {
    const merged = commonType(common, type);
    if (!merged) throw wrongTypes(common, type);
    return merged;
  }, NULL_TYPE);
}

/** Casts the operands to their common type. */
export function unify(operands: readonly BoundExpr[]): BoundExpr[] {
  const type = commonTypeOf(operands);
  return operands.map((operand) => cast(operand, type));
}
