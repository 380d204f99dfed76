// Passes over a whole file that come before it is split.
import { WINDOW_BYTES } from '../base/ranges.js';
import type { Kernels } from './instance.js';
import { withKernels } from './workspace.js';

/** Where the first byte is that breaks UTF-8, or -1. */
export function firstInvalidUtf8(bytes: Uint8Array): number {
  return withKernels((kernels, space) => {
    const window = space.reserve(Uint8Array, WINDOW_BYTES);
    // A character that one window cuts short starts the next.
    for (let start = 0, valid: number; start < bytes.length; start += valid) {
      const part = bytes.subarray(start, start + WINDOW_BYTES);
      window.array.set(part);
      valid = kernels.validUtf8Length(window.address, part.length);
      if (valid === 0) return start;
    }
    return -1;
  });
}

/** Whether `test` holds for a window of the bytes. Each starts with the last `overlap` bytes of the one before. */
function someWindow(
  bytes: Uint8Array,
  overlap: number,
  test: (kernels: Kernels, text: number, length: number) => boolean,
): boolean {
  return withKernels((kernels, space) => {
    const window = space.reserve(Uint8Array, WINDOW_BYTES);
    for (let start = 0; start < bytes.length; start += WINDOW_BYTES - overlap) {
      const part = bytes.subarray(start, start + WINDOW_BYTES);
      window.array.set(part);
      if (test(kernels, window.address, part.length)) return true;
    }
    return false;
  });
}

/** Whether two ASCII characters occur side by side. */
export function includesPair(bytes: Uint8Array, pair: string): boolean {
  const [first, second] = [pair.charCodeAt(0), pair.charCodeAt(1)];
  return someWindow(bytes, 1, (kernels, text, length) => kernels.findPair(text, length, first, second) >= 0);
}

export function isAscii(bytes: Uint8Array): boolean {
  return !someWindow(bytes, 0, (kernels, text, length) => !kernels.isAscii(text, length));
}

/** How many lines are ended, by LF, CRLF or CR. */
export function countLineEnds(bytes: Uint8Array): number {
  return withKernels((kernels, space) => {
    const window = space.reserve(Uint8Array, WINDOW_BYTES + 1);
    let count = 0;
    for (let start = 0; start < bytes.length; start += WINDOW_BYTES) {
      const part = bytes.subarray(start, start + WINDOW_BYTES);
      window.array[0] = start && bytes[start - 1];
      window.array.set(part, 1);
      count += kernels.countLineEnds(window.address, part.length + 1);
    }
    return count;
  });
}
