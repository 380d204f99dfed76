import { forEachRange, longestRow, rowsPerWindow } from '../base/ranges.js';
import { allocate, type VectorRows } from '../base/typed-arrays.js';
import { forEachWindow } from './window.js';
import { withKernels } from './workspace.js';

/** Each row's MinHash for each pair of coefficients. They are incomplete if there is an `emptyRow`, all zeros. */
export function minHashRows(
  matrix: VectorRows,
  coefficients: readonly number[],
): { hashes: Float64Array; emptyRow?: number } {
  const tables = coefficients.length / 2;
  const hashes = allocate(Float64Array, matrix.rows * tables);
  let emptyRow: number | undefined;
  withKernels((kernels, space) => {
    const pairs = space.pin(Int32Array, coefficients).address;
    const room = (matrix.indices ? longestRow(matrix.offsets) : matrix.size) + 4;
    const members = space.reserve(Int32Array, room).address;
    const step = rowsPerWindow(tables);
    const out = space.reserve(Float64Array, step * tables);
    forEachWindow(space, matrix, ({ values, indices, offsets, firstRow, rows }) =>
      forEachRange(rows, step, (start, end) => {
        const input = [values.address, indices, offsets, start, end, matrix.size] as const;
        const empty = kernels.minHashRows(...input, pairs, tables, members, out.address);
        if (empty >= 0) emptyRow ??= firstRow + empty;
        hashes.set(out.head((end - start) * tables), (firstRow + start) * tables);
      }),
    );
  });
  return { hashes, emptyRow };
}
