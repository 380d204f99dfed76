// Word vectors are saved as base64 of little-endian floats, which is a quarter the size of their digits.
import { forEachRange } from '../../../base/ranges.js';
import { doubles, type Rule } from '../../../base/validation.js';

/** A multiple of three, so that the pieces join without padding. */
const BYTES_PER_PIECE = 3 * 1024;

export function packFloats(values: Float32Array): string {
  const bytes = new Uint8Array(values.buffer, values.byteOffset, values.byteLength);
  let packed = '';
  forEachRange(bytes.length, BYTES_PER_PIECE, (start, end) => {
    packed += btoa(Reflect.apply(String.fromCharCode, null, bytes.subarray(start, end)));
  });
  return packed;
}

function unpackFloats(packed: string): Float32Array | undefined {
  try {
    const binary = atob(packed);
    const bytes = new Uint8Array(binary.length);
    for (let i = 0; i < bytes.length; i++) bytes[i] = binary.charCodeAt(i);
    return new Float32Array(bytes.buffer);
  } catch {
    // It is not base64, or not a whole number of floats.
    return undefined;
  }
}

export const floats: Rule<Float32Array, ArrayLike<number> | string> = {
  expected: 'an array of numbers, or 32-bit floats in base64',
  read(value) {
    if (typeof value === 'string') return unpackFloats(value);
    const numbers = value instanceof Float32Array ? value : doubles.read(value);
    return numbers && new Float32Array(numbers);
  },
};
