// Cutting rows into ranges that stay in the processor's cache.

/** Data passes through this much linear memory at a time, which stays in the processor's cache. */
export const WINDOW_BYTES = 128 * 1024;

export const WINDOW_DOUBLES = WINDOW_BYTES / 8;

/** Calls `visit` for consecutive ranges of at most `step` items. */
export function forEachRange(count: number, step: number, visit: (start: number, end: number) => void): void {
  for (let start = 0; start < count; start += step) visit(start, Math.min(count, start + step));
}

/** How many rows of `size` doubles fill a window. A wider row gets a window of its own size. */
export function rowsPerWindow(size: number): number {
  return Math.max(1, Math.floor(WINDOW_DOUBLES / Math.max(1, size)));
}

/** `rowsPerWindow` for a kernel that takes four rows at a time. */
export function tileRowsPerWindow(size: number, rows: number): number {
  return Math.min(rows, 4 * rowsPerWindow(4 * size));
}

/** The end of the longest run of at most `limit` rows from `start` that holds at most `limit` items; at least one row. */
export function endOfRun(offsets: Uint32Array, start: number, limit: number): number {
  let low = start + 1;
  let high = Math.min(offsets.length - 1, start + limit);
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if (offsets[middle] - offsets[start] <= limit) low = middle;
    else high = middle - 1;
  }
  return low;
}

export function longestRow(offsets: Uint32Array): number {
  let longest = 0;
  for (let row = 1; row < offsets.length; row++) longest = Math.max(longest, offsets[row] - offsets[row - 1]);
  return longest;
}
