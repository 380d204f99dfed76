import { checkAllocation } from '../base/limits.js';
import { allocate, type Utf8Strings } from '../base/typed-arrays.js';
import { decodeStrings, encodeStrings, readUtf8 } from '../base/utf8.js';
import { Column } from './column.js';
import {
  gather,
  join,
  joinOffsets,
  joinValidity,
  offsetsFor,
  sliceOffsets,
  takeValidity,
  totalLength,
} from './storage.js';

/** A column as its distinct labels and a code for each row. */
export interface Dictionary {
  /** Each distinct value as Spark casts it to a string. The first is null. A label may have no row. */
  readonly labels: readonly (string | null)[];
  /** Each row's position in `labels`. */
  readonly codes: Int32Array;
}

type Strings = readonly (string | null)[];

function validityOf(strings: Strings): Uint8Array | undefined {
  if (!strings.includes(null)) return undefined;
  const validity = new Uint8Array(strings.length);
  for (let row = 0; row < strings.length; row++) validity[row] = Number(strings[row] !== null);
  return validity;
}

function takeUtf8({ bytes: source, offsets: bounds }: Utf8Strings, rows: Uint32Array): Utf8Strings {
  const offsets = offsetsFor(rows.length, (i) => bounds[rows[i] + 1] - bounds[rows[i]]);
  checkAllocation('The repeated rows', offsets[rows.length], source.length);
  // With the starts at hand, the copying of scattered rows waits on memory once for each, and not twice.
  const starts = gather(bounds, rows);
  const bytes = allocate(Uint8Array, offsets[rows.length]);
  for (let i = 0, to = 0; i < rows.length; i++) {
    for (let from = starts[i], end = offsets[i + 1]; to < end;) bytes[to++] = source[from++];
  }
  return { bytes, offsets };
}

/** Text, held as it arrived: as JS strings, or as UTF-8 that becomes strings only when someone asks. */
export class StringColumn extends Column<string> {
  /** Left here by `dictionaryOf`, so that a fit and the transform that follows it encode the column once. */
  dictionary?: Dictionary;

  private constructor(
    private decoded: Strings | undefined,
    /** Present if the column arrived as bytes. */
    readonly encoded: Utf8Strings | undefined,
    validity: Uint8Array | undefined,
  ) {
    super('string', decoded?.length ?? encoded!.offsets.length - 1, validity);
  }

  /** Takes the array as its own. */
  static fromStrings(strings: Strings): StringColumn {
    return new StringColumn(strings, undefined, validityOf(strings));
  }

  static fromUtf8(encoded: Utf8Strings, validity?: Uint8Array): StringColumn {
    return new StringColumn(undefined, encoded, validity);
  }

  /** Every cell. Bytes are decoded once and the strings kept, so call this before a loop over the rows. */
  strings(): Strings {
    if (this.decoded) return this.decoded;
    const strings: (string | null)[] = decodeStrings(this.encoded!);
    this.validity?.forEach((valid, row) => {
      if (!valid) strings[row] = null;
    });
    return (this.decoded = strings);
  }

  /** The bytes. Strings are encoded anew on each call. */
  utf8(): Utf8Strings {
    return this.encoded ?? encodeStrings(this.decoded!);
  }

  valueAt(row: number): string {
    if (this.decoded) return this.decoded[row]!;
    const { bytes, offsets } = this.encoded!;
    return readUtf8(bytes, offsets[row], offsets[row + 1] - 1);
  }

  override toArray(): (string | null)[] {
    return this.strings().slice();
  }

  take(rows: Uint32Array): StringColumn {
    const { decoded } = this;
    if (!decoded)
      return StringColumn.fromUtf8(takeUtf8(this.encoded!, rows), takeValidity(this.validity, rows));
    const taken = new Array<string | null>(rows.length);
    for (let i = 0; i < rows.length; i++) taken[i] = decoded[rows[i]];
    return StringColumn.fromStrings(taken);
  }

  slice(start: number, end: number): StringColumn {
    const whole = this.encoded;
    const encoded = whole && {
      bytes: whole.bytes.subarray(whole.offsets[start], whole.offsets[end]),
      offsets: sliceOffsets(whole.offsets, start, end),
    };
    return new StringColumn(this.decoded?.slice(start, end), encoded, this.validity?.subarray(start, end));
  }

  concat(others: readonly this[]): StringColumn {
    const parts = [this, ...others];
    const encoded = parts.flatMap((part) => part.encoded ?? []);
    if (encoded.length < parts.length) {
      const joined = new Array<string | null>(totalLength(parts));
      let row = 0;
      for (const part of parts) for (const text of part.strings()) joined[row++] = text;
      return StringColumn.fromStrings(joined);
    }
    const offsets = joinOffsets(encoded.map((part) => part.offsets));
    const joined = { bytes: join(encoded.map((part) => part.bytes)), offsets };
    return StringColumn.fromUtf8(joined, joinValidity(parts));
  }
}
