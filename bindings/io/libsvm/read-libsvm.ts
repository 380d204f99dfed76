import { CinderError, locate, quote, within } from '../../base/errors.js';
import { MAX_INT } from '../../base/limits.js';
import { GrowingArray } from '../../base/typed-arrays.js';
import { readUtf8, SPACE } from '../../base/utf8.js';
import { checkOptions, flag, integerIn, oneOf, text } from '../../base/validation.js';
import { NumberColumn } from '../../columns/number-column.js';
import { Table } from '../../columns/table.js';
import { VectorColumn } from '../../columns/vector-column.js';
import { toDense } from '../../columns/vector-rows.js';
import { DataFrame } from '../../frame/data-frame.js';
import { checkCell } from '../table-limits.js';
import { type BlockFormat, lineBlocks } from '../text/batches.js';
import { toUtf8 } from '../text/encoding.js';
import { forEachLine } from '../text/lines.js';
import { parseDigits, parseDouble } from '../text/parse-double.js';

export interface ReadLibsvmOptions {
  /** The size of the vectors. Without it, the largest index decides. */
  numFeatures?: number;
  /** How the vectors are stored: `sparse` unless given. */
  vectorType?: 'sparse' | 'dense';
  /** Whether indices count from 0, as scikit-learn writes them, and not from 1. */
  zeroBased?: boolean;
  /** The encoding of bytes. It is detected unless given. */
  encoding?: string;
}

const RULES = {
  numFeatures: integerIn(1),
  vectorType: oneOf('sparse', 'dense'),
  zeroBased: flag,
  encoding: text,
};
const [HASH, COLON] = [0x23, 0x3a];
/** About the fewest bytes that an entry takes, as in `12:1` and its space. */
const ENTRY_BYTES = 5;

function malformed(reason: string): CinderError {
  return new CinderError('MALFORMED_INPUT', reason);
}

/** Gathers lines into compressed sparse rows. */
class Rows {
  readonly labels = new GrowingArray(Float64Array);
  readonly offsets = new GrowingArray(Uint32Array);
  readonly indices: GrowingArray<Int32Array>;
  readonly values: GrowingArray<Float64Array>;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly firstIndex: number,
    private readonly numFeatures: number | undefined,
    /** The least size of the vectors. Spark gives a file with no entries vectors of size 1. */
    public size = 1,
  ) {
    const capacity = Math.min(bytes.length / ENTRY_BYTES, 2 ** 26);
    this.indices = new GrowingArray(Int32Array, capacity);
    this.values = new GrowingArray(Float64Array, capacity);
    this.offsets.push(0);
  }

  addLine(lineStart: number, lineEnd: number): void {
    const { bytes } = this;
    let isLabelled = false;
    let previous = -1;
    for (let start = lineStart, end: number; start < lineEnd && bytes[start] !== HASH; start = end) {
      end = start + 1;
      if (bytes[start] <= SPACE) continue;
      while (end < lineEnd && bytes[end] > SPACE && bytes[end] !== HASH) end++;
      checkCell(end - start);
      if (isLabelled) previous = this.#addEntry(start, end, previous);
      else this.#addLabel(start, end);
      isLabelled = true;
    }
    if (isLabelled) this.offsets.push(this.values.length);
    if (previous >= this.size) this.size = previous + 1;
  }

  #addLabel(start: number, end: number): void {
    const label = parseDouble(this.bytes, start, end);
    if (label === undefined) {
      const found = quote(readUtf8(this.bytes, start, end));
      throw malformed(`A line must start with one number, its label, as in "1 3:0.5", but found ${found}.`);
    }
    this.labels.push(label);
  }

  /** Gives the entry's slot. */
  #addEntry(start: number, end: number, previous: number): number {
    const { bytes } = this;
    let colon = start;
    while (colon < end && bytes[colon] !== COLON) colon++;
    const slot = parseDigits(bytes, start, colon) - this.firstIndex;
    const value = colon < end ? parseDouble(bytes, colon + 1, end) : undefined;
    if (value === undefined || !(slot > previous && slot < (this.numFeatures ?? MAX_INT))) {
      const entry = readUtf8(bytes, start, end);
      throw malformed(
        `${quote(entry)} ${this.#problemWith(entry, value === undefined ? NaN : slot, previous)}`,
      );
    }
    // Spark stores no zero either, which shows where 0 × NaN would be NaN.
    if (value !== 0) {
      this.indices.push(slot);
      this.values.push(value);
    }
    return slot;
  }

  #problemWith(entry: string, slot: number, previous: number): string {
    if (entry.startsWith('qid:')) return 'is a query id, which LIBSVM does not have. Remove the qid entries.';
    if (Number.isNaN(slot)) return 'is not a whole index, a colon and a number, such as "3:0.5".';
    if (slot < 0)
      return 'has index 0, but indices count from 1. If this file counts from 0, pass zeroBased: true.';
    if (slot <= previous) {
      return `follows index ${previous + this.firstIndex}. Indices must ascend along a line, with no repeats.`;
    }
    return this.numFeatures === undefined
      ? `lies beyond the ${MAX_INT} slots that a vector can have.`
      : `lies beyond numFeatures, which is ${this.numFeatures}. Raise it, or leave it out.`;
  }
}

function libsvmTable(
  bytes: Uint8Array,
  { numFeatures, vectorType, zeroBased }: ReadLibsvmOptions,
  earlierSize?: number,
): Table {
  const rows = new Rows(bytes, zeroBased ? 0 : 1, numFeatures, earlierSize);
  forEachLine(bytes, (start, end, line) => {
    try {
      rows.addLine(start, end);
    } catch (error) {
      throw locate(error, { line });
    }
  });
  if (rows.labels.length === 0 && (numFeatures ?? earlierSize) === undefined) {
    const reason =
      'There are no rows to tell the size of the vectors from. Pass numFeatures for an empty table.';
    throw new CinderError('EMPTY_INPUT', reason);
  }
  const sparse = {
    rows: rows.labels.length,
    size: numFeatures ?? rows.size,
    offsets: rows.offsets.finish(),
    indices: rows.indices.finish(),
    values: rows.values.finish(),
  };
  return new Table(
    [
      { name: 'label', type: 'double' },
      { name: 'features', type: 'vector', size: sparse.size },
    ],
    [
      new NumberColumn('double', rows.labels.finish()),
      new VectorColumn(vectorType === 'dense' ? toDense(sparse) : sparse),
    ],
    sparse.rows,
  );
}

/** Reads lines such as `1 3:0.5 7:2` into the columns `label` and `features`. */
export function readLibsvm(input: string | Uint8Array | ArrayBuffer, options?: ReadLibsvmOptions): DataFrame {
  return within({ source: 'readLibsvm' }, () => {
    const settings = checkOptions(options, RULES);
    return new DataFrame(libsvmTable(toUtf8(input, settings.encoding).bytes, settings));
  });
}

/** Without `numFeatures`, the vectors have the largest size so far, so the look-ahead must read the whole file. */
export function libsvmBlocks(options: object): BlockFormat<number | undefined> {
  const settings = checkOptions(options, RULES);
  return lineBlocks(settings.encoding, (lines, isLast, size) => {
    const table = libsvmTable(lines, settings, isLast ? size : (size ?? 1));
    return { table, state: table.fields[1].size };
  });
}
