import { forEachRange, rowsPerWindow } from '../base/ranges.js';
import type { Allocator, DenseRows, NumberArray } from '../base/typed-arrays.js';
import { withKernels } from './workspace.js';

/** Each column is copied in once for each window, so wide rows get a larger window to keep those copies long. */
const MIN_ROWS = 256;
const MAX_DOUBLES = 2 ** 19;

/** Lays number columns and dense vector columns side by side. `anyNaN` tells of the number columns alone. */
export function assembleRows(
  parts: readonly (NumberArray | DenseRows)[],
  rows: number,
  allocateOutput: Allocator,
): { matrix: DenseRows; anyNaN: boolean } {
  const widths = parts.map((part) => ('size' in part ? part.size : 1));
  const size = widths.reduce((total, width) => total + width, 0);
  const values = allocateOutput(Float64Array, rows * size);
  const step = Math.max(rowsPerWindow(size), Math.min(MIN_ROWS, Math.floor(MAX_DOUBLES / size)));
  let anyNaN = 0;
  withKernels((kernels, space) => {
    const incoming = space.reserve(Float64Array, step * size);
    const out = space.reserve(Float64Array, step * size);
    forEachRange(rows, step, (start, end) => {
      let slot = 0;
      parts.forEach((part, i) => {
        if ('size' in part) {
          incoming.array.set(part.values.subarray(start * part.size, end * part.size));
          kernels.placeVectors(incoming.address, end - start, part.size, out.addressOf(slot), size);
        } else {
          incoming.array.set(part.subarray(start, end));
          anyNaN |= kernels.placeNumbers(incoming.address, end - start, out.addressOf(slot), size);
        }
        slot += widths[i];
      });
      values.set(out.head((end - start) * size), start * size);
    });
  });
  return { matrix: { rows, size, values }, anyNaN: anyNaN !== 0 };
}
