import { CinderError } from '../../base/errors.js';
import { toSqlValue } from '../../types/cast.js';
import { type Cell, elementType, isArrayType, NULL_TYPE, type SqlType } from '../../types/data-type.js';
import { type BoundExpr, strict } from '../bound.js';
import { requireType } from '../casts.js';
import { type Bind, defineFunction } from './definition.js';

function itemType({ type }: BoundExpr): SqlType {
  if (type === NULL_TYPE) return type;
  if (isArrayType(type)) return elementType(type);
  throw new CinderError('WRONG_TYPE', `It takes an array, not a ${type}.`);
}

/** `offsetOf` turns a user's index into one that counts from 0. */
function item(offsetOf: (index: number, length: number) => number): Bind {
  return ([array, index]) =>
    strict(itemType(array), [array, requireType(index, 'int')], (items: Cell[], wanted: number) => {
      const found = items[offsetOf(wanted, items.length)];
      if (found !== undefined) return toSqlValue(found);
      const reason = `An array of ${items.length} has no index ${wanted}. Test its size first.`;
      throw new CinderError('INVALID_VALUE', reason);
    });
}

const fromZero = item((index) => index);
const fromOneOrEnd = item((index, length) => (index < 0 ? length + index : index - 1));

export const getItem = defineFunction(2, 2, fromZero, ([array, index]) => `${array}[${index}]`);
export const element_at = defineFunction(2, 2, fromOneOrEnd);
export const size = defineFunction(1, 1, ([array]) => {
  itemType(array);
  return strict('int', [array], (items) => items.length);
});
