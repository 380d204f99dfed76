import { CinderError } from '../../base/cinder-error.js';
import { toSqlValue } from '../../types/cast.js';
import { type Cell, elementType, isArrayType } from '../../types/data-type.js';
import { NULL_TYPE, type SqlType } from '../../types/sql-type.js';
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
  return ([array, index]) => {
    return strict(itemType(array), [array, requireType(index, 'int')], (items: Cell[], wanted: number) => {
      const found = items[offsetOf(wanted, items.length)];
      if (found !== undefined) return toSqlValue(found);
      throw new CinderError(
        'INVALID_VALUE',
        `An array of ${items.length} has no index ${wanted}. Test its size first.`,
      );
    });
  };
}

export const getItem = defineFunction(
  2,
  2,
  item((index) => index),
  ([array, index]) => `${array}[${index}]`,
);
export const element_at = defineFunction(
  2,
  2,
  item((index, length) => (index < 0 ? length + index : index - 1)),
);
export const size = defineFunction(1, 1, ([array]) => {
  itemType(array);
  return strict('int', [array], (items) => items.length);
});
