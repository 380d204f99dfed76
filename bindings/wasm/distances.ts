import { tileRowsPerWindow } from '../base/ranges.js';
import { allocate, type DenseRows } from '../base/typed-arrays.js';
import { forEachWindow, type RowWindow } from './window.js';
import { withKernels } from './workspace.js';

/** Each row's squared distance from each of the `centres`, which lie end to end, as their slots' `variances` do. */
export function distancesFromRows(
  matrix: DenseRows,
  centres: Float64Array,
  variances?: Float64Array,
): Float64Array {
  const { size } = matrix;
  const count = centres.length / size;
  const distances = allocate(Float64Array, matrix.rows * count);
  withKernels((kernels, space) => {
    const points = space.pin(Float64Array, centres);
    const divisors = variances && space.pin(Float64Array, variances);
    const step = tileRowsPerWindow(Math.max(size, count), matrix.rows);
    const out = space.reserve(Float64Array, step * count);
    const measure = ({ values, rows, firstRow }: RowWindow): void => {
      for (let i = 0; i < count; i++) {
        const [centre, divisor] = [points.addressOf(i * size), divisors?.addressOf(i * size) ?? 0];
        kernels.squaredDistances(values.address, rows, size, centre, divisor, out.addressOf(i), count);
      }
      distances.set(out.head(rows * count), firstRow * count);
    };
    forEachWindow(space, matrix, measure, step);
  });
  return distances;
}
