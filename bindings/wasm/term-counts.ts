import { endOfRun, longestRow, WINDOW_BYTES } from '../base/ranges.js';
import { type Allocator, GrowingArray, type SparseRows, type Utf8Strings } from '../base/typed-arrays.js';
import { type Region, withKernels, type Workspace } from './workspace.js';

const TERMS_PER_WINDOW = 8192;

/** Writes the hashes of the terms from `start` up to `end` at the head of `hashes`. */
type HashWriter = (space: Workspace, start: number, end: number, hashes: Region<Int32Array>) => void;

interface Counting {
  /** Divides the terms into rows. */
  readonly offsets: Uint32Array;
  /** The vector size. A term's index is its hash modulo this. */
  readonly size: number;
  /** Whether a term counts once however often it occurs. */
  readonly binary: boolean;
}

function count(
  { offsets: termOffsets, size, binary }: Counting,
  allocateOutput: Allocator,
  writeHashes: HashWriter,
): SparseRows {
  const rows = termOffsets.length - 1;
  const mostEntries = Math.min(termOffsets[rows], rows * size);
  const offsets = new Uint32Array(rows + 1);
  const indices = new GrowingArray(Int32Array, mostEntries, allocateOutput);
  const values = new GrowingArray(Float64Array, mostEntries, allocateOutput);
  const capacity = Math.max(TERMS_PER_WINDOW, longestRow(termOffsets));

  withKernels((kernels, space) => {
    const terms = space.reserve(Int32Array, capacity);
    const bounds = space.reserve(Uint32Array, TERMS_PER_WINDOW + 1);
    const found = space.reserve(Int32Array, capacity + 16);
    const counts = space.reserve(Float64Array, capacity);
    const rowEnds = space.reserve(Uint32Array, TERMS_PER_WINDOW);
    for (let first = 0, end: number; first < rows; first = end) {
      end = endOfRun(termOffsets, first, TERMS_PER_WINDOW);
      writeHashes(space, termOffsets[first], termOffsets[end], terms);
      kernels.reduceHashes(terms.address, termOffsets[end] - termOffsets[first], size);
      bounds.array.set(termOffsets.subarray(first, end + 1));
      const entries = kernels.countTerms(
        terms.address,
        bounds.address,
        end - first,
        binary ? 1 : capacity,
        found.address,
        counts.address,
        rowEnds.address,
        offsets[first],
      );
      indices.append(found.head(entries));
      values.append(counts.head(entries));
      offsets.set(rowEnds.head(end - first), first + 1);
    }
  });
  return { rows, size, offsets, indices: indices.finish(), values: values.finish() };
}

/** Counts terms that are already hashed, or are indices below the size. */
export function countHashes(hashes: Int32Array, counting: Counting, allocateOutput: Allocator): SparseRows {
  return count(counting, allocateOutput, (_, start, end, out) => out.array.set(hashes.subarray(start, end)));
}

/** Counts strings by their MurmurHash3, which with `oldTail` ends as in Spark 2. */
export function countStrings(
  { bytes, offsets }: Utf8Strings,
  seed: number,
  oldTail: boolean,
  counting: Counting,
  allocateOutput: Allocator,
): SparseRows {
  return count(counting, allocateOutput, (space, start, end, out) => {
    const { top } = space;
    for (let first = start, last: number; first < end; first = last) {
      last = Math.min(end, endOfRun(offsets, first, WINDOW_BYTES));
      const text = space.copy(Uint8Array, bytes.subarray(offsets[first], offsets[last]));
      const bounds = space.copy(Uint32Array, offsets.subarray(first, last + 1));
      space.kernels.hashStrings(
        text.address,
        bounds.address,
        last - first,
        seed,
        oldTail,
        out.addressOf(first - start),
      );
      space.top = top;
    }
  });
}
