import { expect, test } from 'vitest';
import { seed, XORShiftRandom } from '../../../bindings/stats/spark-random.js';

// Drawn from org.apache.spark.util.random.XORShiftRandom in Spark 4.3.0.
test.each([
  [0, [0.7604953758285915, 0.09367769956588745, 1080921330, 1, 43, 517684562, 637487988]],
  [42, [0.619189370225301, 0.03840750455856323, 1415180696, 6, 20, 284597963, 1162843379]],
  [-1, [0.3030262136082562, 0.28455185890197754, -912648406, 5, 51, 329636230, 191814817]],
  [-9223372036854775808n, [0.18084965112285223, 0.3873745799064636, -2042848413, 3, 56, 405477061, 78132620]],
  [9007199254740993n, [0.5320674758531929, 0.9468006491661072, 433311618, 7, 18, 655597411, 870580541]],
])("seed %s gives Spark's numbers", (start, expected) => {
  const random = new XORShiftRandom(start);
  const drawn = [random.nextDouble(), random.next(24) / 2 ** 24, random.next(32)];
  for (const bound of [10, 64, 1.2e9, 1.2e9]) drawn.push(random.nextInt(bound));
  expect(drawn).toEqual(expected);
});

test('a seed is a 64-bit integer', () => {
  expect([5, 5n, 2n ** 60n + 1n].map(seed.read)).toEqual([5, 5, 2n ** 60n + 1n]);
  for (const bad of [0.5, NaN, 2n ** 63n, '5', null]) expect(seed.read(bad)).toBeUndefined();
});
