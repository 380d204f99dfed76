import { forEachRange, WINDOW_DOUBLES } from '../base/ranges.js';
import type { Allocator, ArrayKind, NumberArray } from '../base/typed-arrays.js';
import { withKernels, type Workspace } from './workspace.js';

/** Up to here, comparing with every split measures faster than the grid. */
const MAX_BUCKETS_COUNTED = 12;
const CELLS_PER_BUCKET = 8;
const MAX_CELLS = 2 ** 16;

type IndexArray = Uint8Array | Uint16Array | Int32Array;
/** Writes the buckets of `count` values, and gives whether every one has a bucket. */
type Search = (values: number, count: number, out: number) => boolean;

/** The narrowest storage for indices from 0 to `largest`. */
export function indexStorage(largest: number): ArrayKind<IndexArray> {
  if (largest < 2 ** 8) return Uint8Array;
  return largest < 2 ** 16 ? Uint16Array : Int32Array;
}

function prepareSearch(space: Workspace, splits: Float64Array): Search {
  const { kernels } = space;
  const buckets = splits.length - 1;
  const highest = splits[buckets];
  // The padding lets a search overshoot the last bucket without a bounds check.
  const keys = space.reserve(Float64Array, 3 * buckets + 2);
  keys.array.set(splits);
  type Shared = Parameters<typeof kernels.bucketsByCounting>;
  let search = (...shared: Shared): number => kernels.bucketsByCounting(...shared);

  if (buckets > MAX_BUCKETS_COUNTED) {
    const cells = Math.min(MAX_CELLS, buckets * CELLS_PER_BUCKET);
    const origin = splits[1];
    const density = (cells - 1) / (splits[buckets - 1] - origin);
    const grid = space.reserve(Int32Array, cells).address;
    const mostInCell = kernels.buildBucketGrid(keys.address, buckets, origin, density, grid, cells);
    const stride = 2 ** (31 - Math.clz32(mostInCell));
    search = (...shared) => kernels.bucketsByGrid(...shared, origin, density, grid, cells, stride);
  }
  kernels.toOrderKeys(keys.address, buckets);
  new BigInt64Array(keys.array.buffer, keys.address, keys.length).fill(2n ** 63n - 1n, buckets);
  return (values, count, out) => {
    const shared: Shared = [values, count, keys.address, buckets, highest, out];
    if (search(...shared) === 0) return true;
    kernels.markOutside(...shared);
    return false;
  };
}

/**
 * Each value's bucket between ascending splits. A NaN or a value beyond the splits gets the number of
 * buckets, and `allInside` is true only if there is none.
 */
export function findBuckets(
  values: NumberArray,
  splits: Float64Array,
  allocateOutput: Allocator,
): { buckets: IndexArray; allInside: boolean } {
  const Kind = indexStorage(splits.length - 1);
  const buckets = allocateOutput(Kind, values.length);
  let allInside = true;
  withKernels((kernels, space) => {
    const search = space.resident(splits, () => prepareSearch(space, splits));
    const window = space.reserve(Float64Array, WINDOW_DOUBLES);
    const found = space.reserve(Kind, (WINDOW_DOUBLES * 4) / Kind.BYTES_PER_ELEMENT);
    forEachRange(values.length, WINDOW_DOUBLES, (start, end) => {
      const count = end - start;
      window.array.set(values.subarray(start, end));
      // The kernels work on whole groups, so the last is filled with a value that has a bucket.
      window.array.fill(splits[1], count, count + 8);
      if (!search(window.address, count, found.address)) allInside = false;
      if (Kind !== Int32Array) kernels.narrowIndices(found.address, count, Kind.BYTES_PER_ELEMENT);
      buckets.set(found.head(count), start);
    });
  });
  return { buckets, allInside };
}
