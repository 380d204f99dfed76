import type { Allocator, VectorRows } from '../base/typed-arrays.js';
import { mapValues } from './window.js';
import { withKernels } from './workspace.js';

/** In slot i, x becomes (x - shift[i]) × scale[i] + offset[i]. */
export interface Affine {
  readonly shift: Float64Array;
  readonly scale: Float64Array;
  readonly offset: Float64Array;
  /** Whether a scale of 0 gives the offset even for an infinite x. */
  readonly pinsConstants?: boolean;
}

/** Maps the stored values. A sparse row's zeros stay zeros. */
export function affineRows<M extends VectorRows>(matrix: M, map: Affine, allocateOutput: Allocator): M {
  return withKernels((kernels, space) => {
    const [shift, scale, offset] = [map.shift, map.scale, map.offset].map(
      (each) => space.pin(Float64Array, each).address,
    );
    const pins = Number(map.pinsConstants === true && map.scale.includes(0));
    return mapValues(space, matrix, allocateOutput, ({ values, indices, rows, entries }) => {
      if (indices) kernels.affineSparse(values.address, indices, entries, shift, scale, offset, pins);
      else kernels.affineDense(values.address, rows, matrix.size, shift, scale, offset, pins);
    });
  });
}

/** Multiplies each stored value by its slot's factor. */
export function scaleRows<M extends VectorRows>(
  matrix: M,
  factors: Float64Array,
  allocateOutput: Allocator,
): M {
  return withKernels((kernels, space) => {
    const { address } = space.pin(Float64Array, factors);
    return mapValues(space, matrix, allocateOutput, ({ values, indices, rows, entries }) => {
      if (indices) kernels.scaleSparse(values.address, indices, entries, address);
      else kernels.scaleDense(values.address, rows, matrix.size, address);
    });
  });
}

/** `p` is 1, 2 or Infinity. */
export function normalizeRows<M extends VectorRows>(matrix: M, p: number, allocateOutput: Allocator): M {
  return withKernels((kernels, space) =>
    mapValues(space, matrix, allocateOutput, ({ values, rows, offsets }) =>
      kernels.normalize(values.address, rows, matrix.size, offsets, p),
    ),
  );
}
