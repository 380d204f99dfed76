import { rowsPerWindow } from '../base/ranges.js';
import { allocate, type DenseRows } from '../base/typed-arrays.js';
import { forEachWindow, type RowWindow } from './window.js';
import { withKernels } from './workspace.js';

/** The tables of the `cosineRows` kernel, which says what each is for. A complex number is two doubles. */
export interface CosinePlan {
  readonly places: Int32Array;
  readonly weights: Float64Array;
  readonly twiddles: Float64Array;
  readonly filter?: Float64Array;
}

/** The Fourier transform of complex numbers, in bit-reversed order. */
export function fourierTransform(numbers: Float64Array, twiddles: Float64Array): Float64Array {
  return withKernels((kernels, space) => {
    const table = space.copy(Float64Array, twiddles).address;
    const { array, address } = space.zeros(Float64Array, 2 * numbers.length);
    numbers.forEach((part, i) => (array[2 * i] = part));
    kernels.fourierTransform(address, numbers.length / 2, table);
    return numbers.map((_, i) => array[2 * i]);
  });
}

export function cosineRows(matrix: DenseRows, plan: CosinePlan): DenseRows {
  const { size } = matrix;
  const length = plan.twiddles.length / 2;
  const values = allocate(Float64Array, matrix.values.length);
  withKernels((kernels, space) => {
    const places = space.pin(Int32Array, plan.places).address;
    const [weights, twiddles, filter] = [plan.weights, plan.twiddles, plan.filter].map((table) =>
      table ? space.pin(Float64Array, table).address : 0,
    );
    const points = space.reserve(Float64Array, 4 * length).address;
    // An even number of rows keeps both lanes at work.
    const step = 2 * rowsPerWindow(2 * size);
    const transform = ({ values: window, rows, entries, firstEntry }: RowWindow): void => {
      kernels.cosineRows(window.address, rows, size, places, weights, points, length, twiddles, filter);
      values.set(window.head(entries), firstEntry);
    };
    forEachWindow(space, matrix, transform, step);
  });
  return { ...matrix, values };
}
