import { CinderError } from '../../base/errors.js';
import { toSqlValue } from '../../types/cast.js';
import { type Cell, elementType, isArrayType, NULL_TYPE, type SqlType } from '../../types/data-type.js';
import { boundCall, type BoundExpr, strict } from '../bound.js';
import { cast, requireType } from '../casts.js';
import { LEGACY_MODE, type Mode } from '../mode.js';
import { type Bind, defineFunction } from './definition.js';

function itemType({ type }: BoundExpr): SqlType {
  if (type === NULL_TYPE) return type;
  if (isArrayType(type)) return elementType(type);
  throw new CinderError('WRONG_TYPE', `It takes an array, not a ${type}.`);
}

/** `offsetOf` turns a user's index into one that counts from 0. */
function item(
  array: BoundExpr,
  index: BoundExpr,
  mode: Mode,
  offsetOf: (index: number, length: number) => number,
): BoundExpr {
  return strict(itemType(array), [array, requireType(index, 'int')], (items: Cell[], wanted: number) => {
    const found = items[offsetOf(wanted, items.length)];
    if (found !== undefined) return toSqlValue(found);
    return mode.invalid(() => `An array of ${items.length} has no index ${wanted}. Test its size first.`);
  });
}

/** In every mode, Spark takes the low bits of a bigint. */
const fromZero: Bind = ([array, index], mode) =>
  item(array, index.type === 'bigint' ? cast(index, 'int', LEGACY_MODE) : index, mode, (offset) => offset);

/** Index 0 is an error in every mode. */
function fromOneOrEnd(index: number, length: number): number {
  if (index !== 0) return index < 0 ? length + index : index - 1;
  throw new CinderError(
    'INVALID_VALUE',
    `An array of ${length} has no index 0. Count from 1, or back from -1.`,
  );
}

export const getItem = defineFunction(2, 2, fromZero, ([array, index]) => `${array}[${index}]`);
export const element_at = defineFunction(2, 2, ([array, index], mode) =>
  item(array, index, mode, fromOneOrEnd),
);
export const size = defineFunction(1, 1, ([array], mode) => {
  itemType(array);
  const ofNull = mode.isLegacy ? -1 : null;
  return boundCall(
    'int',
    (values, context) => (array.row(values, context) as Cell[] | null)?.length ?? ofNull,
  );
});
