// Values that are chosen to collide in a hash table spread out in ours.
import { DataFrame, Vectors } from 'cinderml';
import { describe, expect, test } from 'vitest';
import { hashRows } from '../../bindings/columns/hash-rows.js';
import { absorb, scramble } from '../../bindings/base/hashes.js';
import { SafeMap } from '../../bindings/base/safe-map.js';
import { seeded } from '../support/random.js';

const BITS = 10;
const list = (length, item) => Array.from({ length }, (_, i) => item(i));
const doubleOf = (low, high) => new Float64Array(Int32Array.of(low, high).buffer)[0];
/** A row for each way of choosing between two runs of items, ten times over. */
const choices = (...runs) => list(2 ** BITS, (row) => list(BITS, (bit) => runs[(row >> bit) & 1]).flat());

/** The word that MurmurHash3 scrambles to this. */
function unscramble(scrambled) {
  const inverseOf = (odd) => list(5, () => odd).reduce((x) => Math.imul(x, 2 - Math.imul(odd, x)), odd);
  const rotated = Math.imul(scrambled, inverseOf(0x1b873593));
  return Math.imul((rotated >>> 15) | (rotated << 17), inverseOf(0xcc9e2d51));
}

describe('rows', () => {
  const words = [12345, 0x3ff00000];
  const twins = [1 << 18, 1 << 31].map((flip, i) => unscramble(scramble(words[i]) ^ flip));
  const textOf = (pair) => String.fromCharCode(...new Uint16Array(Int32Array.from(pair).buffer));

  test('the twins collide in MurmurHash3 whatever its seed', () => {
    for (const seed of [0, 42, -7]) expect(twins.reduce(absorb, seed)).toBe(words.reduce(absorb, seed));
  });

  test.each([
    ['twins as numbers', choices([doubleOf(...words)], [doubleOf(...twins)])],
    ['twins as text', choices([textOf(words)], [textOf(twins)]).map((parts) => parts.join(''))],
    ['signs that cancel in a product', choices([1, 1], [-1, -1])],
    ['NaN among small numbers', choices([NaN, doubleOf(3, 1)], [doubleOf(1, 3), NaN])],
    ['the same items, cut elsewhere', choices([[], [1]], [[1], []])],
    ['empty vectors of each size', list(2 ** BITS, (size) => Vectors.sparse(size, [], []))],
  ])('%s', (_, x) => {
    const frame = DataFrame.fromColumns({ x });
    expect(frame.duplicateCount()).toBe(0);
    for (const seed of list(8, seeded(1).uniform)) {
      const hashes = hashRows([frame.column('x')], x.length, (seed * 2 ** 32) | 0);
      expect(new Set(hashes).size).toBeGreaterThan(0.99 * x.length);
    }
  });
});

describe('SafeMap', () => {
  const long = list(200, (i) => 'a'.repeat(16_400) + (1000 + i));
  const storedKeys = (keys) => [...keys.reduce((map, key) => map.set(key, 0), new SafeMap()).keys()];

  test('tells keys apart as a Map does', () => {
    const random = seeded(2);
    const numbers = [0, 1, -1, 2 ** 31, -(2 ** 31), 0.5, NaN, Infinity, -Infinity, 5e-324, 2n ** 60n, null];
    const nearWhole = list(1000, (i) => doubleOf(i, 0x41d00000));
    for (const keys of [
      [...numbers, ...nearWhole, ...random.normals(1000)],
      [...long, '', 'a', null],
    ]) {
      const map = keys.reduce((all, key, i) => all.set(key, i), new SafeMap());
      expect(keys.map((key) => map.get(key))).toEqual(list(keys.length, (i) => i));
      expect([map.has(-0), map.has('absent')]).toEqual([keys.includes(0), false]);
    }
  });

  test('stores long strings under keys of many lengths, by which V8 hashes them', () =>
    expect(new Set(storedKeys(long).map((key) => key.length)).size).toBeGreaterThan(long.length / 2));

  test('stores numbers under other numbers', () => {
    const numbers = list(200, (i) => i / 2);
    expect(storedKeys(numbers).filter((key, i) => key === numbers[i]).length).toBeLessThan(2);
  });
});
