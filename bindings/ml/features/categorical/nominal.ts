// What the stages share that take columns of category indices.
import { CinderError } from '../../../base/errors.js';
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

export function unseenCategory(value: number | null, row?: number): CinderError {
  const shown = value === null ? 'null' : formatDouble(value);
  const reason = `The category ${shown} was not seen in training. Set handleInvalid to 'keep' to encode it too.`;
  return new CinderError(value === null ? 'NULL_VALUE' : 'INVALID_VALUE', reason, { row });
}

/** The categories' labels, or else their indices as text. */
export function categoryNames(attribute: Attribute): readonly string[] {
  return attribute.labels ?? describeSlots(categoryCount(attribute) ?? 0, String);
}
