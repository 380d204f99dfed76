// The orthonormal DCT-II of n values: slot k is scale(k) × Σ x[i] cos(π (2i + 1) k / 2n). Its inverse is its transpose.
import { allocate } from '../base/typed-arrays.js';
import { type CosinePlan, fourierTransform } from '../wasm/cosine-transform.js';

/** How a value, or a frequency, meets the Fourier transform. Its weight is scale × e^(-iπ turn / 2n). */
type Side = (index: number) => { place: number; turn: number; scale: number };

export const isPowerOfTwo = (size: number): boolean => (size & (size - 1)) === 0;

/** The length of the Fourier transform for vectors of this size. */
export function pointsFor(size: number): number {
  return isPowerOfTwo(size) ? size : 2 ** (32 - Math.clz32(2 * size - 2));
}

const scaleOf = (frequency: number, size: number): number => Math.sqrt((frequency === 0 ? 1 : 2) / size);

/** π turn / 2n. Whole circles are taken off first, while that is exact. */
const angleOf = (turn: number, size: number): number => (Math.PI * (turn % (4 * size))) / (2 * size);

function setComplex(table: Float64Array, index: number, magnitude: number, angle: number): void {
  table[2 * index] = magnitude * Math.cos(angle);
  table[2 * index + 1] = magnitude * Math.sin(angle);
}

/** The transform as a matrix, row by row. */
export function cosineMatrix(size: number, inverse: boolean): Float64Array {
  return new Float64Array(size * size).map((_, at) => {
    const [row, column] = [Math.floor(at / size), at % size];
    const [k, i] = inverse ? [column, row] : [row, column];
    return scaleOf(k, size) * Math.cos(angleOf((2 * i + 1) * k, size));
  });
}

function twiddlesFor(length: number): Float64Array {
  const twiddles = allocate(Float64Array, 2 * length);
  for (let half = 1; half < length; half *= 2)
    for (let j = 0; j < half; j++) setComplex(twiddles, half + j, 1, (-Math.PI * j) / half);
  return twiddles;
}

function reverseBits(index: number, length: number): number {
  let reversed = 0;
  for (let bit = 1; bit < length; bit *= 2) reversed = 2 * reversed + Number((index & bit) !== 0);
  return reversed;
}

function tabulate(
  size: number,
  inverse: boolean,
  values: Side,
  frequencies: Side,
): Pick<CosinePlan, 'places' | 'weights'> {
  const places = allocate(Int32Array, 2 * size);
  const weights = allocate(Float64Array, 4 * size);
  const [inputs, results] = inverse ? [frequencies, values] : [values, frequencies];
  for (let i = 0; i < 2 * size; i++) {
    const { place, turn, scale } = i < size ? inputs(i) : results(i - size);
    places[i] = place;
    setComplex(weights, i, scale, -angleOf(turn, size));
  }
  return { places, weights };
}

/** Makhoul's way: one Fourier transform, of the even values followed by the odd ones backwards. */
function powerOfTwoPlan(size: number, inverse: boolean): CosinePlan {
  const { places, weights } = tabulate(
    size,
    inverse,
    (i) => ({ place: i % 2 === 0 ? i / 2 : size - (i + 1) / 2, turn: 0, scale: 1 }),
    (k) => ({ place: k, turn: k, scale: scaleOf(k, size) }),
  );
  for (let i = size; i < 2 * size; i++) places[i] = reverseBits(places[i], size);
  return { places, weights, twiddles: twiddlesFor(size) };
}

/** Bluestein's way, for any size: as 2ik is i² + k² - (k - i)², the sum is a convolution, which may be padded. */
function chirpPlan(size: number, inverse: boolean): CosinePlan {
  const length = pointsFor(size);
  const twiddles = twiddlesFor(length);
  const chirp = allocate(Float64Array, 2 * length);
  for (let gap = 1 - size; gap < size; gap++)
    setComplex(chirp, (gap + length) % length, 1 / length, angleOf(gap * gap, size));
  const tables = tabulate(
    size,
    inverse,
    (i) => ({ place: i, turn: i * i, scale: 1 }),
    (k) => ({ place: k, turn: k * k + k, scale: scaleOf(k, size) }),
  );
  return { ...tables, twiddles, filter: fourierTransform(chirp, twiddles) };
}

export function cosinePlan(size: number, inverse: boolean): CosinePlan {
  return isPowerOfTwo(size) ? powerOfTwoPlan(size, inverse) : chirpPlan(size, inverse);
}
