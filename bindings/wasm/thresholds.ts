import { forEachRange, WINDOW_DOUBLES } from '../base/ranges.js';
import type { NumberArray } from '../base/typed-arrays.js';
import { withKernels } from './workspace.js';

/** Fills `marks` with 1 for each value that is above the threshold, and 0 for each other. */
export function markAbove<A extends NumberArray>(
  marks: A,
  values: NumberArray,
  threshold: number,
  nanIsAbove = false,
): A {
  withKernels((kernels, space) => {
    const window = space.reserve(Float64Array, WINDOW_DOUBLES);
    const out = space.reserve(Uint8Array, WINDOW_DOUBLES);
    forEachRange(values.length, WINDOW_DOUBLES, (start, end) => {
      window.array.set(values.subarray(start, end));
      kernels.markAbove(window.address, end - start, threshold, Number(nanIsAbove), out.address);
      marks.set(out.head(end - start), start);
    });
  });
  return marks;
}
