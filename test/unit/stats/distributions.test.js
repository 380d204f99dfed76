import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { chiSquaredTail, fTail } from '../../../bindings/stats/distributions.js';

const scipy = JSON.parse(
  readFileSync(new URL('../../fixtures/distribution-tails.json', import.meta.url), 'utf8'),
);

/** The cases whose result is further from SciPy's than the share of it that `tolerance` allows. */
function misses(tail, cases, tolerance) {
  return cases.flatMap((row) => {
    const [actual, expected] = [tail(...row.slice(0, -1)), row.at(-1)];
    return Math.abs(actual - expected) <= tolerance(row) * expected + 1e-300 ? [] : [[...row, actual]];
  });
}

test("the chi-squared tail is SciPy's, from 1 to 10^8 degrees of freedom", () => {
  expect(misses(chiSquaredTail, scipy.chiSquared, () => 1e-11)).toEqual([]);
});

test("the F tail is SciPy's, from 1 to 10^7 degrees of freedom", () => {
  // The beta function's argument is about 1 - 1 / degrees, so rounding it costs more as they grow.
  const tolerance = ([, , degrees]) => 1e-11 + Number.EPSILON * degrees;
  expect(misses(fTail, scipy.f, tolerance)).toEqual([]);
});

test('the F tail keeps its digits near 0, where SciPy loses them', () => {
  expect(fTail(1e-12, 1, 1)).toBeCloseTo(1 - (2 / Math.PI) * Math.atan(1e-6), 14);
});
