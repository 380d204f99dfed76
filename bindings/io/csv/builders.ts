// Column builders, to which cells are appended a window at a time.
import { GrowingArray, tooLarge, type Utf8Strings } from '../../base/typed-arrays.js';
import { SPACE } from '../../base/utf8.js';
import { type CellReader, Kind, maskOf } from '../../wasm/csv-cells.js';

interface Cells {
  /** The `Kind` of each row. */
  readonly kinds: Uint8Array;
  /** The mask of those kinds. */
  readonly seen: number;
}

export interface ValueCells extends Cells {
  readonly values: Int32Array | Float64Array;
}

export interface TextCells extends Cells, Utf8Strings {}

/** The kinds from `long` up to `blank`, and what is not finite. */
const NEEDS_DOUBLE = ((1 << Kind.blank) - (1 << Kind.long)) | (1 << Kind.notFinite);

/** Values take four bytes each until one needs more. */
export class ValueBuilder {
  seen = 0;
  private readonly kinds: GrowingArray<Uint8Array>;
  private values: GrowingArray<Int32Array | Float64Array> = new GrowingArray(Int32Array, 0);

  constructor(private readonly expectedRows: number) {
    this.kinds = new GrowingArray(Uint8Array, expectedRows);
  }

  /** Adds what `reader.readValues` has just read, which gave `seen`. */
  append(reader: CellReader, seen: number): void {
    if (this.seen === 0 || (seen & NEEDS_DOUBLE && !(this.seen & NEEDS_DOUBLE))) {
      const earlier = this.values.finish();
      this.values = new GrowingArray<Int32Array | Float64Array>(
        seen & NEEDS_DOUBLE ? Float64Array : Int32Array,
        this.expectedRows,
      );
      this.values.append(earlier);
    }
    this.seen |= seen;
    this.values.append(reader.values.array);
    this.kinds.append(reader.kinds.array);
  }

  finish(): ValueCells {
    return { values: this.values.finish(), kinds: this.kinds.finish(), seen: this.seen };
  }
}

export class TextBuilder {
  private seen = 0;
  private readonly kinds: GrowingArray<Uint8Array>;
  private readonly offsets: GrowingArray<Uint32Array>;
  private bytes = new GrowingArray(Uint8Array, 0);

  /** It starts with `emptyRows` empty cells. */
  constructor(
    private readonly expectedRows: number,
    emptyRows = 0,
  ) {
    this.kinds = new GrowingArray(Uint8Array, expectedRows);
    this.offsets = new GrowingArray(Uint32Array, expectedRows + 1);
    for (let row = 0; row <= emptyRows; row++) this.offsets.push(row);
    if (emptyRows === 0) return;
    this.kinds.append(new Uint8Array(emptyRows).fill(Kind.empty));
    this.bytes.append(new Uint8Array(emptyRows).fill(SPACE));
    this.seen = maskOf(Kind.empty);
  }

  append(reader: CellReader, column: number): void {
    const base = this.bytes.length;
    this.seen |= reader.copyTexts(column, base);
    const ends = reader.ends.array;
    const length = (ends[ends.length - 1] - base) >>> 0;
    if (base + length >= 2 ** 32) throw tooLarge(base + length);
    if (base === 0) this.bytes = new GrowingArray(Uint8Array, (length / ends.length) * this.expectedRows);
    this.bytes.append(reader.bytes.head(length));
    this.offsets.append(ends);
    this.kinds.append(reader.kinds.array);
  }

  finish(): TextCells {
    return {
      bytes: this.bytes.finish(),
      offsets: this.offsets.finish(),
      kinds: this.kinds.finish(),
      seen: this.seen,
    };
  }
}
