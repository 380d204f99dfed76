// The two parts of a dialect that `detectDialect` judges from the whole file, for a file that comes in blocks.
import type { Dialect } from '../../wasm/csv-records.js';
import { includesPair } from '../../wasm/scanning.js';
import { wholeLines } from '../text/lines.js';
import { isLenient } from './malformed.js';
import type { Settings } from './options.js';
import { SAMPLE_BYTES } from './sample.js';
import { type Survey, survey } from './survey.js';

export interface Quoting {
  readonly dialect: Dialect;
  /** How many fewer faults there are if a backslash escapes a quote. */
  readonly backslashLead: number;
  /** Whether the escape has made a difference to any record. */
  readonly hasEscapes: boolean;
  /** Of the records that span lines: the sound ones less the malformed ones. */
  readonly spanning: number;
  readonly hasSpans: boolean;
  /** How many more bytes the dialect is known to hold for, since they were looked at ahead. */
  readonly settledBytes: number;
}

export const endedLines = (bytes: Uint8Array, lineEnd?: string): Uint8Array =>
  wholeLines(bytes, lineEnd?.length === 1 ? [lineEnd.charCodeAt(0)] : undefined);

/** `needsMore` is set if the escapes tie on a few lines that, by one of them, end inside a quote. */
function weighEscapes(
  lines: Uint8Array,
  isLast: boolean,
  before: Quoting,
  width: number,
  given: Settings,
): { quoting: Quoting; needsMore: boolean } {
  const { dialect } = before;
  const { quote } = dialect;
  const surveyWith = (escape: string, goesOn?: boolean): Survey =>
    survey(lines, 0, { ...dialect, escape, multiLine: given.multiLine ?? true }, width, goesOn);
  const faultsWith = (escape: string): number => surveyWith(escape).faults;
  const hasBackslash = includesPair(lines, `\\${quote}`);
  const isDoubled = before.hasEscapes && dialect.escape === quote && before.settledBytes <= 0;
  let gain = 0;
  if (hasBackslash) gain = faultsWith(quote) - faultsWith('\\');
  else if (!isDoubled && includesPair(lines, quote + quote)) {
    const faults = faultsWith('\\');
    gain = faults && Math.min(0, faultsWith(quote) - faults);
  }
  const backslashLead = before.backslashLead + gain;
  const quoting = {
    ...before,
    dialect:
      lines.length < before.settledBytes ? dialect : { ...dialect, escape: backslashLead > 0 ? '\\' : quote },
    backslashLead,
    hasEscapes: before.hasEscapes || hasBackslash || gain !== 0 || includesPair(lines, '\\\\'),
  };
  const isTied = !isLast && hasBackslash && backslashLead === 0 && lines.length < SAMPLE_BYTES;
  const endsInQuote = (escape: string): boolean => surveyWith(escape, true).end < lines.length;
  return { quoting, needsMore: isTied && [quote, '\\'].some(endsInQuote) };
}

/** The quoting of the file up to the end of `bytes`, and how many of those may be read with it. */
export function weighQuoting(
  bytes: Uint8Array,
  isLast: boolean,
  before: Quoting,
  width: number,
  given: Settings,
): { quoting: Quoting; end: number } {
  const lines = isLast ? bytes : endedLines(bytes, given.lineSep);
  const seeksEscape = given.escape === undefined && before.dialect.quote !== '';
  const { quoting, needsMore } = seeksEscape
    ? weighEscapes(lines, isLast, before, width, given)
    : { quoting: before, needsMore: false };
  if (needsMore) return { quoting, end: 0 };
  if (!isLenient(given) || given.multiLine !== undefined) return { quoting, end: bytes.length };

  const dialect = { ...quoting.dialect, multiLine: true };
  let found = survey(bytes, 0, dialect, width, !isLast);
  // A quote that stays open for this long is taken never to close.
  if (found.end === 0 && bytes.length >= SAMPLE_BYTES) found = survey(lines, 0, dialect, width);
  const spanning = before.spanning + found.spanning;
  const multiLine = found.end < before.settledBytes ? before.dialect.multiLine : spanning > 0;
  const hasSpans = before.hasSpans || found.hasSpans;
  return {
    quoting: { ...quoting, dialect: { ...dialect, multiLine }, spanning, hasSpans },
    end: found.end,
  };
}
