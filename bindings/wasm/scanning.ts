// Passes over a whole file that come before it is split.
import { WINDOW_BYTES } from '../base/ranges.js';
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

/** Whether two ASCII characters occur side by side. */
export function includesPair(bytes: Uint8Array, pair: string): boolean {
  return withKernels((kernels, space) => {
    const window = space.reserve(Uint8Array, WINDOW_BYTES);
    for (let start = 0; start < bytes.length; start += WINDOW_BYTES - 1) {
      const part = bytes.subarray(start, start + WINDOW_BYTES);
      window.array.set(part);
      if (kernels.findPair(window.address, part.length, pair.charCodeAt(0), pair.charCodeAt(1)) >= 0)
        return true;
    }
    return false;
  });
}

export function isAscii(bytes: Uint8Array): boolean {
  return withKernels((kernels, space) => {
    const window = space.reserve(Uint8Array, WINDOW_BYTES);
    for (let start = 0; start < bytes.length; start += WINDOW_BYTES) {
      const part = bytes.subarray(start, start + WINDOW_BYTES);
      window.array.set(part);
      if (!kernels.isAscii(window.address, part.length)) return false;
    }
    return true;
  });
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
