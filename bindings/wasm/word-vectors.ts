import { endOfRun, forEachRange, longestRow, rowsPerWindow, WINDOW_DOUBLES } from '../base/ranges.js';
import { allocate, type DenseRows } from '../base/typed-arrays.js';
import { canKeep, type Region, withKernels, type Workspace } from './workspace.js';

/** The vectors at `positions` in linear memory, and where each lies there. A table that cannot stay is not copied whole. */
function loadVectors(
  space: Workspace,
  { size, values }: DenseRows,
  positions: Int32Array,
): [table: Region<Float32Array>, rows: Int32Array] {
  if (canKeep(space, values)) return [space.pin(Float32Array, values), positions];
  let count = 0;
  const rows = positions.map((position) => (position < 0 ? -1 : count++));
  const table = space.reserve(Float32Array, count * size);
  positions.forEach((position, i) => {
    if (position >= 0)
      table.array.set(values.subarray(position * size, (position + 1) * size), rows[i] * size);
  });
  return [table, rows];
}

/** Each document's mean vector. Token i has row `positions[ids[i]]` of `vectors`, or zeros if that is -1. */
export function averageVectors(
  vectors: DenseRows,
  positions: Int32Array,
  ids: Int32Array,
  offsets: Uint32Array,
): DenseRows {
  const { size } = vectors;
  const rows = offsets.length - 1;
  const values = allocate(Float64Array, rows * size);
  const step = rowsPerWindow(size);
  withKernels((kernels, space) => {
    const [table, tableRows] = loadVectors(space, vectors, positions);
    const text = space.reserve(Int32Array, Math.max(WINDOW_DOUBLES, longestRow(offsets)));
    const bounds = space.reserve(Uint32Array, step + 1);
    const means = space.reserve(Float64Array, step * size);
    for (let first = 0, end: number; first < rows; first = end) {
      end = Math.min(first + step, endOfRun(offsets, first, WINDOW_DOUBLES));
      const [words, start] = [text.array, offsets[first]];
      for (let i = 0, count = offsets[end] - start; i < count; i++) words[i] = tableRows[ids[start + i]];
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
    const table = canKeep(space, values) ? space.pin(Float32Array, values) : undefined;
    const query = space.zeros(Float32Array, size + 4);
    const window = space.reserve(Float32Array, step * size);
    const out = space.reserve(Float32Array, step);
    query.array.set(unit);
    forEachRange(rows, step, (first, end) => {
      if (!table) window.array.set(values.subarray(first * size, end * size));
      const start = table ? table.addressOf(first * size) : window.address;
      kernels.measureCosines(start, end - first, size, query.address, out.address);
      cosines.set(out.head(end - first), first);
    });
  });
  return cosines;
}
