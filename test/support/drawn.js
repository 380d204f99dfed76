// Seeded inputs for property tests, at lengths around the kernels' tiles and windows.
import { DataFrame } from 'cinderml';
import fc from 'fast-check';
import { WINDOW_DOUBLES } from '../../bindings/base/ranges.js';
import { seeded } from './random.js';

const SPECIALS = [NaN, Infinity, -Infinity, -0, 0];

/** Set `PROPERTY_SEED` to draw other inputs. */
export const SEED = Number(process.env.PROPERTY_SEED ?? 1);

export const list = (length, item) => Array.from({ length }, (_, i) => item(i));
export const sum = (numbers) => numbers.reduce((total, value) => total + value, 0);

/** Checks a property on the same inputs each time. */
export function forAll(numRuns, ...rest) {
  const check = rest.pop();
  const property = fc.property(...rest, (...drawn) => void check(...drawn));
  fc.assert(property, { numRuns, seed: SEED, endOnFailure: true });
}

export const randoms = fc.integer().map(seeded);

/** A few tiles' worth or, one time in four, within two of a whole window of so many. */
export const lengths = (window = WINDOW_DOUBLES) =>
  fc.oneof(
    { weight: 3, arbitrary: fc.integer({ min: 1, max: 70 }) },
    { weight: 1, arbitrary: fc.integer({ min: Math.max(1, window - 2), max: window + 2 }) },
  );

/** Normal values, of which about `special` are NaN, infinite or a zero of either sign. Some are repeated. */
export function numbers(random, length, special) {
  const draw = () => (random.below(4) === 0 ? random.below(5) - 2 : random.normal());
  return new Float64Array(length).map(() =>
    random.uniform() * length < special ? random.pick(SPECIALS) : draw(),
  );
}

function matrixOf(random, rows, size, isSparse, special) {
  const values = numbers(random, rows * size, special);
  const all = list(size, (slot) => slot);
  const stored = list(rows, () => all.filter(() => !isSparse || random.below(3) > 0));
  const cells = list(rows, () => all.map(() => 0));
  stored.forEach((slots, row) => slots.forEach((slot) => (cells[row][slot] = values[row * size + slot])));
  const offsets = new Uint32Array(rows + 1);
  stored.forEach((slots, row) => (offsets[row + 1] = offsets[row] + slots.length));
  const sparse = () => ({
    offsets,
    indices: Int32Array.from(stored.flat()),
    values: Float64Array.from(stored.flatMap((slots, row) => slots.map((slot) => cells[row][slot]))),
  });
  const matrix = { rows, size, ...(isSparse ? sparse() : { values }) };
  const bySlot = all.map((slot) => cells.map((row) => row[slot]));
  return { random, matrix, rows, size, cells, stored, bySlot, frame: DataFrame.fromColumns({ x: matrix }) };
}

/** Vectors in the column `x` of `frame`. `cells` has each row's slots, and `stored` says which of them it stores. */
export function matrices({ largest = 35, isFinite = false, isSparse = fc.boolean() } = {}) {
  return fc
    .integer({ min: 1, max: largest })
    .chain((size) =>
      fc
        .tuple(
          randoms,
          lengths(Math.floor(WINDOW_DOUBLES / size)),
          fc.constant(size),
          isSparse,
          isFinite ? fc.constant(0) : fc.constantFrom(0, 2, 20),
        )
        .map((drawn) => matrixOf(...drawn)),
    );
}
