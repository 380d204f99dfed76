import { endOfRun, forEachRange, longestRow, rowsPerWindow, WINDOW_DOUBLES } from '../base/ranges.js';
import { allocate, type DenseRows } from '../base/typed-arrays.js';
import { withKernels } from './workspace.js';

/** Each document's mean of the rows of `vectors` that its `words` name. A word of -1 counts as zeros. */
export function averageVectors(vectors: DenseRows, words: Int32Array, offsets: Uint32Array): DenseRows {
  const { size } = vectors;
  const rows = offsets.length - 1;
  const values = allocate(Float64Array, rows * size);
  const step = rowsPerWindow(size);
  withKernels((kernels, space) => {
    const table = space.copy(Float32Array, vectors.values);
    const text = space.reserve(Int32Array, Math.max(WINDOW_DOUBLES, longestRow(offsets)));
    const bounds = space.reserve(Uint32Array, step + 1);
    const means = space.reserve(Float64Array, step * size);
    for (let first = 0, end: number; first < rows; first = end) {
      end = Math.min(first + step, endOfRun(offsets, first, WINDOW_DOUBLES));
      text.array.set(words.subarray(offsets[first], offsets[end]));
      bounds.array.set(offsets.subarray(first, end + 1));
      kernels.averageVectors(text.address, bounds.address, end - first, table.address, size, means.address);
      values.set(means.head((end - first) * size), first * size);
    }
  });
  return { rows, size, values };
}

/** The cosine between each row and a vector of length 1, in single precision as Spark has it. */
export function measureCosines({ rows, size, values }: DenseRows, unit: readonly number[]): Float32Array {
  const cosines = new Float32Array(rows);
  const step = rowsPerWindow(size);
  withKernels((kernels, space) => {
    const query = space.zeros(Float32Array, size + 4);
    const window = space.reserve(Float32Array, step * size);
    const out = space.reserve(Float32Array, step);
    query.array.set(unit);
    forEachRange(rows, step, (first, end) => {
      window.array.set(values.subarray(first * size, end * size));
      kernels.measureCosines(window.address, end - first, size, query.address, out.address);
      cosines.set(out.head(end - first), first);
    });
  });
  return cosines;
}
