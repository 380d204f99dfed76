// Scores the ways of quoting, and so detects `escape` and `multiLine` block by block. `detectDialect` scores the
// whole file at once.
import { type Dialect, forEachRecordWindow, RecordFlag, type RecordWindow } from '../../wasm/csv-records.js';
import { includesPair } from '../../wasm/scanning.js';
import { countLines, wholeLines } from '../text/lines.js';
import { isLenient } from './malformed.js';
import type { Settings } from './options.js';
import { SAMPLE_BYTES } from './sample.js';

export interface ParseStats {
  /** The lines of the malformed records, so that an open quote gains nothing by swallowing them. */
  malformedLines: number;
  /** Of the records that span lines: the valid ones less the malformed ones. */
  multiLineScore: number;
  /** Whether any record spans lines. */
  hasMultiLine: boolean;
  /** Where the last whole record ends. */
  end: number;
}

/** Tokenizes the whole input, to score a dialect. */
export function parseStats(
  bytes: Uint8Array,
  from: number,
  dialect: Dialect,
  width: number,
  hasMore = false,
): ParseStats {
  const stats = { malformedLines: 0, multiLineScore: 0, hasMultiLine: false };
  const count = (window: RecordWindow): void => {
    for (let record = 0; record < window.count; record++) {
      const flags = window.flagsOf(record);
      const isMalformed =
        window.widthOf(record) !== width || (flags & (RecordFlag.strayQuote | RecordFlag.openQuote)) !== 0;
      if (!(flags & (RecordFlag.spansLines | RecordFlag.openQuote))) {
        stats.malformedLines += Number(isMalformed);
        continue;
      }
      if (isMalformed)
        stats.malformedLines += countLines(
          bytes.subarray(window.startOf(record), window.startOf(record + 1)),
        );
      stats.multiLineScore += isMalformed ? -1 : 1;
      stats.hasMultiLine = true;
    }
  };
  const end = forEachRecordWindow(bytes, from, dialect, count, hasMore);
  return { ...stats, end };
}

export interface Quoting {
  readonly dialect: Dialect;
  /** How many fewer lines are malformed if a backslash escapes a quote. */
  readonly backslashScore: number;
  /** Whether the escape has made a difference to any record. */
  readonly hasEscapes: boolean;
  /** Of the records that span lines: the valid ones less the malformed ones. */
  readonly multiLineScore: number;
  readonly hasMultiLine: boolean;
  /** How many more bytes the dialect is known to hold for, from the look-ahead. */
  readonly lookAheadBytes: number;
}

/** It gives nothing if the escapes tie on a few lines that, by one of them, end inside a quote. */
function detectEscape(
  lines: Uint8Array,
  isLast: boolean,
  before: Quoting,
  width: number,
  given: Settings,
): Quoting | undefined {
  const { dialect } = before;
  const { quote } = dialect;
  const statsWith = (escape: string, hasMore?: boolean): ParseStats =>
    parseStats(lines, 0, { ...dialect, escape, multiLine: given.multiLine ?? true }, width, hasMore);
  const malformedWith = (escape: string): number => statsWith(escape).malformedLines;
  const hasBackslash = includesPair(lines, `\\${quote}`);
  const isDoubled = before.hasEscapes && dialect.escape === quote && before.lookAheadBytes <= 0;
  let gain = 0;
  if (hasBackslash) gain = malformedWith(quote) - malformedWith('\\');
  else if (!isDoubled && includesPair(lines, quote + quote)) {
    const malformedLines = malformedWith('\\');
    gain = malformedLines && Math.min(0, malformedWith(quote) - malformedLines);
  }
  const backslashScore = before.backslashScore + gain;
  const isTied = !isLast && hasBackslash && backslashScore === 0 && lines.length < SAMPLE_BYTES;
  if (isTied && [quote, '\\'].some((escape) => statsWith(escape, true).end < lines.length)) return undefined;
  const escape = backslashScore > 0 ? '\\' : quote;
  return {
    ...before,
    dialect: lines.length < before.lookAheadBytes ? dialect : { ...dialect, escape },
    backslashScore,
    hasEscapes: before.hasEscapes || hasBackslash || gain !== 0 || includesPair(lines, '\\\\'),
  };
}

/** The quoting of the file up to the end of `bytes`, and how many of those may be read with it. */
export function detectQuoting(
  bytes: Uint8Array,
  isLast: boolean,
  before: Quoting,
  width: number,
  given: Settings,
): { quoting: Quoting; end: number } {
  const lines = isLast ? bytes : wholeLines(bytes, given.lineSep);
  const seeksEscape = given.escape === undefined && before.dialect.quote !== '';
  const quoting = seeksEscape ? detectEscape(lines, isLast, before, width, given) : before;
  if (!quoting) return { quoting: before, end: 0 };
  if (!isLenient(given) || given.multiLine !== undefined) return { quoting, end: bytes.length };

  const dialect = { ...quoting.dialect, multiLine: true };
  let found = parseStats(bytes, 0, dialect, width, !isLast);
  // A quote that stays open for this long is taken never to close.
  if (found.end === 0 && bytes.length >= SAMPLE_BYTES) found = parseStats(lines, 0, dialect, width);
  const multiLineScore = before.multiLineScore + found.multiLineScore;
  const multiLine = found.end < before.lookAheadBytes ? before.dialect.multiLine : multiLineScore > 0;
  const hasMultiLine = before.hasMultiLine || found.hasMultiLine;
  return {
    quoting: { ...quoting, dialect: { ...dialect, multiLine }, multiLineScore, hasMultiLine },
    end: found.end,
  };
}
