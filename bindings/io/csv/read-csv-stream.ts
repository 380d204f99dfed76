import { CinderError } from '../../base/errors.js';
import type { DataFrame } from '../../frame/data-frame.js';
import {
  type Block,
  type BlockFormat,
  doubledSize,
  readStream,
  type StreamOptions,
} from '../text/batches.js';
import type { Chunks } from '../text/byte-queue.js';
import { wholeLines } from '../text/lines.js';
import type { TextQueue } from '../text/text-queue.js';
import { readColumns } from './columns.js';
import { conflictsOf, isAmbiguous, type ReaderState } from './conflicts.js';
import { detectLayout, type Layout } from './layout.js';
import { checkCsvOptions, type CsvOptions, type Settings } from './options.js';
import { detectQuoting, type Quoting } from './quoting.js';
import { keptTable, keptWidth } from './read-csv.js';
import { Rows } from './rows.js';
import { SAMPLE_BYTES, SAMPLE_RECORDS, sampleRecords } from './sample.js';
import { valueFormatOf } from './value-format.js';

const FIRST_HEAD_BYTES = 2 ** 18;

/** The layout, from as much of the file as holds all the records that `detectLayout` looks at. */
async function layoutOf(text: TextQueue, settings: Settings): Promise<{ layout: Layout; head: Uint8Array }> {
  for (let size = FIRST_HEAD_BYTES; ; size = doubledSize(size)) {
    const bytes = await text.peek(size);
    if (bytes.length < size) return { layout: detectLayout(bytes, settings), head: bytes };
    const head = wholeLines(bytes, settings.lineSep);
    try {
      const layout = detectLayout(head, settings);
      const rows = sampleRecords(head, layout.start, layout.dialect, valueFormatOf(settings));
      if (rows.length === SAMPLE_RECORDS || head.length - layout.start >= SAMPLE_BYTES)
        return { layout, head };
    } catch (error) {
      // The first record may only be cut short.
      if (size > SAMPLE_BYTES) throw error;
    }
  }
}

class CsvBlocks implements BlockFormat<ReaderState> {
  readonly encoding?: string;
  /** Those of the first file, which later ones must share. */
  private first?: { layout: Layout; quoting: Quoting };

  constructor(private readonly settings: Settings) {
    this.encoding = settings.encoding;
  }

  async open(text: TextQueue): Promise<void> {
    const { settings } = this;
    if (!this.first) {
      const { layout, head } = await layoutOf(text, settings);
      const { dialect, sampleInfo, start } = layout;
      const initial = {
        dialect,
        backslashScore: 0,
        hasEscapes: false,
        multiLineScore: 0,
        hasMultiLine: false,
        lookAheadBytes: 0,
      };
      const above = head.subarray(sampleInfo.from, start);
      const { quoting } = detectQuoting(above, true, initial, sampleInfo.width, settings);
      this.first = { layout, quoting };
      return text.drop(start);
    }
    const { header, skipRows, dialect, headings } = this.first.layout;
    const { layout } = await layoutOf(text, {
      ...settings,
      header,
      skipRows,
      sep: dialect.sep,
      quote: dialect.quote,
    });
    if (layout.headings && layout.headings !== headings) throw headerMismatch(skipRows + 1);
    text.drop(layout.start);
  }

  /** The scores are reset, so that no record counts twice. */
  rewind(state: ReaderState): ReaderState {
    const { quoting, length } = state;
    const { backslashScore, multiLineScore } = this.first!.quoting;
    const lookAheadBytes = length + Math.max(0, quoting.lookAheadBytes);
    return { ...state, length: 0, quoting: { ...quoting, backslashScore, multiLineScore, lookAheadBytes } };
  }

  read(bytes: Uint8Array, isLast: boolean, before?: ReaderState): Block<ReaderState> | undefined {
    const { settings } = this;
    const first = this.first!;
    const assumed = before?.quoting ?? first.quoting;
    const { quoting, end } = detectQuoting(bytes, isLast, assumed, first.layout.sampleInfo.width, settings);
    const layout = { ...first.layout, dialect: quoting.dialect, start: 0 };
    const rows = new Rows(bytes.subarray(0, end), layout, settings, !isLast);
    const content = readColumns(rows, before?.columns);
    // The first block decides how many columns there are, so it needs a row.
    if (!isLast && (before ? rows.end : content.rowCount) === 0) return undefined;
    const width = Math.max(before?.width ?? 0, keptWidth(rows, content));
    const state = {
      quoting: { ...quoting, lookAheadBytes: quoting.lookAheadBytes - rows.end },
      columns: content.typeStats,
      width,
      length: (before?.length ?? 0) + rows.end,
    };
    return {
      table: keptTable(rows, content, width),
      end: rows.end,
      state,
      isAmbiguous: state.columns.slice(0, width).some(isAmbiguous),
      conflicts: before && conflictsOf(before, state, rows, content.rowCount - 1),
    };
  }
}

export function headerMismatch(line: number): CinderError {
  const reason =
    "Its header is not the first file's. Read them separately, or pass header: false if they have none.";
  return new CinderError('MALFORMED_INPUT', reason, { line });
}

export const csvBlocks = (options: object): BlockFormat<ReaderState> =>
  new CsvBlocks(checkCsvOptions(options));

/**
 * The table that `readCsv` gives, in batches, so that it need not fit in memory. A column's type may widen
 * from one batch to the next. Whatever else would change the batches already given is an error.
 */
export function readCsvStream(
  chunks: Chunks,
  options?: CsvOptions & StreamOptions,
): AsyncGenerator<DataFrame, void> {
  return readStream('readCsvStream', chunks, csvBlocks, options);
}
