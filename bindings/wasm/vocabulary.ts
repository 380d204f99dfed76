import { endOfRun, longestRow, WINDOW_BYTES } from '../base/ranges.js';
import { allocate, type Utf8Strings } from '../base/typed-arrays.js';
import { type Region, withKernels, type Workspace } from './workspace.js';

const WORDS_PER_WINDOW = 8192;
const SLOT_BYTES = 16;
const KEY_BYTES = 32;

/** Words in linear memory, in a hash table that is never more than half full. */
class WordTable {
  private known = 0;
  private readonly bits: number;
  private readonly key: Region<Uint8Array>;
  private readonly slots: Region<Uint8Array>;
  private readonly bytes: Region<Uint8Array>;
  private readonly offsets: Region<Uint32Array>;

  constructor(
    private readonly space: Workspace,
    words: number,
    bytes: number,
  ) {
    this.bits = Math.ceil(Math.log2(words + 1)) + 1;
    // The key is random so that nobody can choose words that collide. No result depends on it.
    this.key = space.copy(
      Uint8Array,
      Array.from({ length: KEY_BYTES }, () => Math.random() * 256),
    );
    this.slots = space.zeros(Uint8Array, 2 ** this.bits * SLOT_BYTES);
    this.bytes = space.reserve(Uint8Array, bytes);
    this.offsets = space.zeros(Uint32Array, 2 ** (this.bits - 1) + 1);
  }

  hasRoom(words: number, bytes: number): boolean {
    return (
      this.known + words < this.offsets.length && this.offsets.array[this.known] + bytes <= this.bytes.length
    );
  }

  /** Adds the strings from `first` up to `end`, and gives their numbers in a view that is soon stale. */
  add({ bytes, offsets }: Utf8Strings, first: number, end: number): Int32Array {
    const { space } = this;
    const { top } = space;
    const text = space.copy(Uint8Array, bytes.subarray(offsets[first], offsets[end]));
    const bounds = space.copy(Uint32Array, offsets.subarray(first, end + 1));
    const ids = space.reserve(Int32Array, end - first);
    this.known = space.kernels.internStrings(
      text.address,
      bounds.address,
      end - first,
      ids.address,
      this.key.address,
      this.slots.address,
      this.bits,
      this.bytes.address,
      this.offsets.address,
      this.known,
    );
    space.top = top;
    return ids.array;
  }

  copyWords(): Utf8Strings {
    const offsets = this.offsets.head(this.known + 1).slice();
    return { bytes: this.bytes.head(offsets[this.known]).slice(), offsets };
  }
}

const endOfWindow = (offsets: Uint32Array, first: number): number =>
  Math.min(first + WORDS_PER_WINDOW, endOfRun(offsets, first, WINDOW_BYTES));

/** The distinct strings in order of first appearance, and the position of each string among them. */
export function internStrings(strings: Utf8Strings): { words: Utf8Strings; ids: Int32Array } {
  const { offsets } = strings;
  const ids = allocate(Int32Array, offsets.length - 1);
  return withKernels((_, space) => {
    const { top } = space;
    let table = new WordTable(space, 0, 0);
    for (let first = 0, end: number; first < ids.length; first = end) {
      end = endOfWindow(offsets, first);
      const [count, bytes] = [end - first, offsets[end] - offsets[first]];
      if (!table.hasRoom(count, bytes)) {
        const words = table.copyWords();
        const known = words.offsets.length - 1;
        space.top = top;
        table = new WordTable(space, 1.5 * known + count, 4 * words.bytes.length + bytes);
        table.add(words, 0, known);
      }
      ids.set(table.add(strings, first, end), first);
    }
    return { words: table.copyWords(), ids };
  });
}

/**
 * Copies pieces of a text, which may overlap. Piece i begins at `starts[i]` and gets the place that
 * `offsets` gives it. Both the starts and the ends of the pieces must ascend.
 */
export function copyPieces(text: Uint8Array, starts: Uint32Array, offsets: Uint32Array): Utf8Strings {
  const bytes = allocate(Uint8Array, offsets[starts.length]);
  withKernels((kernels, space) => {
    const out = space.reserve(Uint8Array, Math.max(WINDOW_BYTES, longestRow(offsets)));
    const { top } = space;
    for (let first = 0, end: number; first < starts.length; first = end) {
      end = Math.min(endOfWindow(offsets, first), endOfRun(starts, first, WINDOW_BYTES));
      const textEnd = starts[end - 1] + offsets[end] - offsets[end - 1];
      kernels.copyPieces(
        space.copy(Uint8Array, text.subarray(starts[first], textEnd)).address,
        space.copy(Uint32Array, starts.subarray(first, end)).address,
        space.copy(Uint32Array, offsets.subarray(first, end + 1)).address,
        end - first,
        out.address,
      );
      bytes.set(out.head(offsets[end] - offsets[first]), offsets[first]);
      space.top = top;
    }
  });
  return { bytes, offsets };
}
