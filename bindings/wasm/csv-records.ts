// The layouts and flags here are those of `assembly/csv-layout.ts`.
import { checkLimit } from '../base/limits.js';
import { WINDOW_BYTES } from '../base/ranges.js';
import { readUtf8 } from '../base/utf8.js';
import { type Region, withKernels, type Workspace } from './workspace.js';

/** As a separator: any run of spaces and tabs. */
export const SPACES = '\\s+';
export const RecordFlag = { hasContent: 1, spansLines: 2, strayQuote: 4, openQuote: 8 } as const;
const MAX_RECORDS = 8192;

const RECORD_INTS = 4;
const CELL_INTS = 2;
/** Columns are converted one at a time, so a window grows until it holds enough rows to be worth a call. */
const MIN_RECORDS = 32;
const MAX_WINDOW_BYTES = 4 * 2 ** 20;

/** How cells and records are delimited. `quote`, `escape`, `comment` and `lineEnd` are one ASCII character, or empty. */
export interface Dialect {
  readonly sep: string;
  readonly quote: string;
  readonly escape: string;
  readonly comment: string;
  /** If empty, both CR and LF end a line. */
  readonly lineEnd: string;
  readonly trimsStart: boolean;
  readonly trimsEnd: boolean;
  readonly multiLine: boolean;
  /** Whether CR LF inside quotes becomes LF. */
  readonly normalizesCrLf: boolean;
}

export interface CellText {
  readonly text: string;
  readonly isQuoted: boolean;
  /** Whether spaces were trimmed from its start. */
  readonly isPadded: boolean;
}

/** Consecutive records in linear memory, valid during the visit. */
export class RecordWindow {
  count = 0;
  /** Where the window starts and ends in the input. */
  start = 0;
  end = 0;
  readonly text: Region<Uint8Array>;
  readonly records: Region<Uint32Array>;
  readonly cells: Region<Uint32Array>;

  constructor(
    readonly space: Workspace,
    size: number,
  ) {
    this.text = space.reserve(Uint8Array, size);
    this.records = space.reserve(Uint32Array, (MAX_RECORDS + 1) * RECORD_INTS);
    this.cells = space.reserve(Uint32Array, (size + 1) * CELL_INTS);
  }

  /** Where a record starts in the input. */
  startOf(record: number): number {
    return this.start + this.records.array[record * RECORD_INTS];
  }

  widthOf(record: number): number {
    return this.records.array[record * RECORD_INTS + 2];
  }

  flagsOf(record: number): number {
    return this.records.array[record * RECORD_INTS + 3];
  }

  cell(record: number, column: number): CellText {
    const at = (this.records.array[record * RECORD_INTS + 1] - this.cells.address) / 4 + column * CELL_INTS;
    const start = this.cells.array[at] - this.text.address;
    const packed = this.cells.array[at + 1];
    const text = readUtf8(this.text.array, start, start + (packed >>> 2));
    return { text, isQuoted: (packed & 1) !== 0, isPadded: (packed & 2) !== 0 };
  }

  /** Removes the records that fail the test. */
  keep(test: (record: number, width: number, flags: number) => boolean): void {
    const records = this.records.array;
    let kept = 0;
    for (let record = 0, at = 0; record < this.count; record++, at += RECORD_INTS) {
      if (!test(record, records[at + 2], records[at + 3])) continue;
      if (kept < record)
        for (let i = 0; i < RECORD_INTS; i++) records[kept * RECORD_INTS + i] = records[at + i];
      kept++;
    }
    this.count = kept;
  }
}

function copyDialect(space: Workspace, dialect: Dialect): number {
  const splitsOnSpaces = dialect.sep === SPACES;
  const separator = space.copy(Uint8Array, new TextEncoder().encode(splitsOnSpaces ? ' ' : dialect.sep));
  const { quote, escape, comment, lineEnd, trimsStart, trimsEnd, multiLine, normalizesCrLf } = dialect;
  const bytes = [quote, escape, comment, lineEnd || '\n', lineEnd || '\r'].map(
    (mark) => mark.codePointAt(0) ?? -1,
  );
  const flags = [trimsStart || splitsOnSpaces, trimsEnd, splitsOnSpaces, multiLine, normalizesCrLf].map(
    Number,
  );
  return space.copy(Int32Array, [separator.address, separator.length, ...bytes, ...flags]).address;
}

/**
 * Splits valid UTF-8 into records, without its blank lines and comments, and passes them through linear
 * memory until `visit` gives false. What `visit` reserves lasts for that visit. If the text continues beyond
 * `bytes`, a record that their end cuts short is left out. It gives the end of the last window consumed.
 */
export function forEachRecordWindow(
  bytes: Uint8Array,
  from: number,
  dialect: Dialect,
  visit: (window: RecordWindow) => boolean | void,
  hasMore = false,
): number {
  return withKernels((kernels, space) => {
    const dialectAt = copyDialect(space, dialect);
    const bottom = space.top;
    let window = new RecordWindow(space, Math.min(WINDOW_BYTES, bytes.length));
    let start = from;
    while (start < bytes.length) {
      const { text, cells, records } = window;
      const part = bytes.subarray(start, start + text.length);
      const isLast = start + part.length === bytes.length;
      text.array.set(part);
      window.start = start;
      window.count = kernels.splitRecords(
        text.address,
        part.length,
        isLast && !hasMore,
        dialectAt,
        cells.address,
        records.address,
        MAX_RECORDS,
      );
      window.end = window.startOf(window.count);
      if (
        !isLast &&
        (window.end === start || (window.count < MIN_RECORDS && text.length < MAX_WINDOW_BYTES))
      ) {
        if (window.end === start) {
          const problem = `The record at byte ${start} has over ${text.length} bytes, and takes ten times its size to read. Look for a quote there that is never closed.`;
          checkLimit('allocationBytes', text.length * 20, () => problem);
        }
        space.top = bottom;
        window = new RecordWindow(space, text.length * 2);
        continue;
      }
      const { top } = space;
      const isDone = isLast && window.count < MAX_RECORDS;
      if (visit(window) === false) break;
      space.top = top;
      start = window.end;
      if (isDone) break;
    }
    return start;
  });
}
