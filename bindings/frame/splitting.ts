// What the two ways of splitting a table share.
import { check, listOf, nullable, numberIn, where } from '../base/validation.js';
import { seed, XORShiftRandom } from '../stats/spark-random.js';

const sum = (values: readonly number[]): number => values.reduce((total, value) => total + value, 0);

/** The weights, scaled to add up to 1. */
export function sharesOf(given: unknown): number[] {
  const expected = 'an array of finite numbers, none negative and not all 0';
  const usable = where(listOf(numberIn(0)), expected, (values) => sum(values) > 0 && sum(values) < Infinity);
  const weights = check('The weights', given, usable);
  const total = sum(weights);
  return weights.map((weight) => weight / total);
}

/** Without a seed, each call draws differently. */
export function randomFrom(given: unknown): XORShiftRandom {
  return new XORShiftRandom(check('The seed', given, nullable(seed)) ?? Math.floor(Math.random() * 2 ** 53));
}
