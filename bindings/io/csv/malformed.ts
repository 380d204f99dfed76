// The errors for rows that do not fit the table.
import { CinderError, locate, quote } from '../../base/errors.js';
import { limits } from '../../base/limits.js';
import { readUtf8 } from '../../base/utf8.js';
import { RecordFlag, type RecordWindow } from '../../wasm/csv-records.js';
import { checkCell } from '../table-limits.js';
import { lineAt } from '../text/lines.js';
import type { Settings } from './options.js';

const SHOWN_BYTES = 256;
const RUNAWAY_QUOTE = RecordFlag.spansLines | RecordFlag.strayQuote;

export const isLenient = ({ mode }: Settings): boolean => mode === 'PERMISSIVE' || mode === 'DROPMALFORMED';

/** Spark infers its types before it drops any row, so `inferSchema: true` does too. */
export const infersFromDropped = ({ mode, inferSchema }: Settings): boolean =>
  mode === 'DROPMALFORMED' && inferSchema === true;

/** Whether malformed rows are dropped before the types are inferred. */
export const dropsFirst = (settings: Settings): boolean =>
  settings.mode === 'DROPMALFORMED' && !infersFromDropped(settings);

/** Whether a quote is never closed, or only by one that belongs to a later line. */
export function hasOpenQuote(flags: number): boolean {
  return (flags & RecordFlag.openQuote) !== 0 || (flags & RUNAWAY_QUOTE) === RUNAWAY_QUOTE;
}

function malformed(bytes: Uint8Array, start: number, problem: string): CinderError {
  const [text] = readUtf8(bytes, start, start + SHOWN_BYTES).split(/[\r\n]/);
  return new CinderError('MALFORMED_INPUT', `${quote(text)} ${problem}`, { line: lineAt(bytes, start) });
}

/** Spark reads on after an open quote, so it is an error only where no option asks for Spark's way. */
export function checkQuotes(bytes: Uint8Array, start: number, flags: number, settings: Settings): void {
  if (!hasOpenQuote(flags) || settings.multiLine !== undefined || isLenient(settings)) return;
  const remedy = `Close it, or pass quote: "" if quotes are ordinary text, or multiLine: false to close it at the line's end.`;
  throw malformed(bytes, start, `has a quote that is not closed. ${remedy}`);
}

/** Checks the size of the cells in the first `count` records. Most windows are too small to exceed the limit. */
export function checkCells(bytes: Uint8Array, window: RecordWindow, count: number): void {
  if (window.end - window.start <= limits.cellBytes) return;
  let record = 0;
  try {
    for (; record < count; record++) {
      const end = record + 1 < window.count ? window.startOf(record + 1) : window.end;
      if (end - window.startOf(record) <= limits.cellBytes) continue;
      for (let column = 0; column < window.widthOf(record); column++)
        checkCell(new TextEncoder().encode(window.cell(record, column).text).length);
    }
  } catch (error) {
    throw locate(error, { line: lineAt(bytes, window.startOf(record)) });
  }
}

export function raggedRow(
  bytes: Uint8Array,
  start: number,
  width: number,
  expected: number,
  sep: string,
): CinderError {
  const problem =
    `has ${width} ${width === 1 ? 'cell' : 'cells'} between ${quote(sep)}, but the table has ${expected}. ` +
    'Mend the line, or pass mode: "PERMISSIVE" to pad or cut such rows, or "DROPMALFORMED" to drop them. ' +
    'If the table is not laid out as detected, pass sep, skipRows or comment.';
  return malformed(bytes, start, problem);
}
