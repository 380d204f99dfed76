import { CinderError } from '../../base/cinder-error.js';
import { type Cell, elementType, isArrayType } from '../../types/data-type.js';
import type { SqlType } from '../../types/sql-type.js';
import { expect } from '../values/cast.js';
import { type Expression, strict, toValue } from '../values/expression.js';
import { type Build, type Definitions, taking } from './definition.js';

function itemType({ type }: Expression): SqlType {
  if (type === 'void') return type;
  if (isArrayType(type)) return elementType(type);
  throw new CinderError('WRONG_TYPE', `It takes an array, not a ${type}.`);
}

/** `offsetOf` turns a user's index into one that counts from 0. */
function item(offsetOf: (index: number, length: number) => number): Build {
  return ([array, index]) => {
    return strict(itemType(array), [array, expect(index, 'int')], (items: Cell[], wanted: number) => {
      const found = items[offsetOf(wanted, items.length)];
      if (found !== undefined) return toValue(found);
      throw new CinderError(
        'INVALID_VALUE',
        `An array of ${items.length} has no index ${wanted}. Test its size first.`,
      );
    });
  };
}

const size: Build = ([array]) => {
  itemType(array);
  return strict('int', [array], (items) => items.length);
};

export function arrayFunctions(): Definitions {
  return {
    '[]': taking(
      2,
      2,
      item((index) => index),
      (array, index) => `${array}[${index}]`,
    ),
    element_at: taking(
      2,
      2,
      item((index, length) => (index < 0 ? length + index : index - 1)),
    ),
    size: taking(1, 1, size),
  };
}
