// What the stages share that take columns of category indices.
import { CinderError, type Place } from '../../../base/cinder-error.js';
import { formatDouble } from '../../../base/format-number.js';
import { oneOf } from '../../../base/validation.js';
import { type Accepted, NUMERIC } from '../../../plan/accepted.js';
import { type Attribute, categoryCount, describeSlots } from '../../../types/field.js';
import { type Param, withDefault } from '../../stage/param.js';

export const INDICES: Accepted = { ...NUMERIC, expected: 'numeric (StringIndexer turns text into indices)' };

/** The `handleInvalid` of the encoders, which cannot skip. */
export function errorOrKeep(): Param<'error' | 'keep'> {
  return withDefault(oneOf('error', 'keep'), 'error');
}

export function isIndex(value: number, count: number): boolean {
  return Number.isInteger(value) && value >= 0 && value < count;
}

export function notAnIndex(value: number, count: number, place: Place): CinderError {
  const reason = `${formatDouble(value)} is not a category index: a whole number from 0 to ${count - 1}, such as StringIndexer makes.`;
  return new CinderError('INVALID_VALUE', reason, place);
}

export function unseenCategory(value: number | null, row?: number): CinderError {
  const shown = value === null ? 'null' : formatDouble(value);
  const reason = `The category ${shown} was not seen in training. Set handleInvalid to 'keep' to encode it too.`;
  return new CinderError(value === null ? 'NULL_VALUE' : 'INVALID_VALUE', reason, { row });
}

/** The categories' labels, or else their indices as text. */
export function categoryNames(attribute: Attribute): readonly string[] {
  return attribute.labels ?? describeSlots(categoryCount(attribute) ?? 0, String);
}
