// Passes over a whole file that come before it is split.
import { WINDOW_BYTES } from '../base/ranges.js';
import type { Kernels } from './instance.js';
import { withKernels } from './workspace.js';

/**
 * Passes the bytes through linear memory. `scan` gives how many of a window's it has got past, and the next window
 * starts there. The result is where it got no further, or -1 if it reached the end.
 */
function scanWindows(
  bytes: Uint8Array,
  scan: (kernels: Kernels, text: number, length: number) => number,
): number {
  return withKernels((kernels, space) => {
    const window = space.reserve(Uint8Array, WINDOW_BYTES);
    for (let start = 0, passed: number; start < bytes.length; start += passed) {
      const part = bytes.subarray(start, start + WINDOW_BYTES);
      window.array.set(part);
      passed = scan(kernels, window.address, part.length);
      if (passed === 0) return start;
    }
    return -1;
  });
}

/** Where the first byte is that breaks UTF-8, or -1. A character that one window cuts short starts the next. */
export function firstInvalidUtf8(bytes: Uint8Array): number {
  return scanWindows(bytes, (kernels, text, length) => kernels.validUtf8Length(text, length));
}

/** Whether two ASCII characters occur side by side. */
export function includesPair(bytes: Uint8Array, pair: string): boolean {
  const [first, second] = [pair.charCodeAt(0), pair.charCodeAt(1)];
  // Windows overlap by a byte, in case the pair straddles two.
  const found = scanWindows(bytes, (kernels, text, length) =>
    kernels.findPair(text, length, first, second) < 0 ? WINDOW_BYTES - 1 : 0,
  );
  return found >= 0;
}

export function isAscii(bytes: Uint8Array): boolean {
  return scanWindows(bytes, (kernels, text, length) => (kernels.isAscii(text, length) ? length : 0)) < 0;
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
