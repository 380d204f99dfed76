import { CinderError, type Place } from '../base/cinder-error.js';
import { formatDouble } from '../base/format-number.js';

export function isIndex(value: number, count: number): boolean {
  return Number.isInteger(value) && value >= 0 && value < count;
}

export function notAnIndex(value: number, count: number, place: Place): CinderError {
  const reason = `${formatDouble(value)} is not a category index: a whole number from 0 to ${count - 1}, such as StringIndexer makes.`;
  return new CinderError('INVALID_VALUE', reason, place);
}
