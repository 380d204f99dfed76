// Finds the records in JSON text.
import { CinderError } from '../../base/errors.js';
import { SPACE } from '../../base/utf8.js';
import { forEachLine, lineAt } from '../text/lines.js';
import { COMMA, OPEN_BRACE, OPEN_BRACKET, Scanner } from './scanner.js';
import { type MemberFilter, Members, type TypeStats } from './values.js';

export interface Records {
  readonly records: Members;
  readonly rows: number;
  /** Where the last record starts. */
  readonly lastStart: number;
}

/**
 * Calls `consume` at each record, which must consume it. Records stand alone or in arrays.
 * `from` is where the record starts, with any comments before it.
 */
function forEachRecord(scanner: Scanner, consume: (from: number, isInArray: boolean) => void): void {
  const { bytes } = scanner;
  let recordStart: number | undefined;
  const record = (isInArray: boolean): void => {
    const from = scanner.at;
    if (scanner.peekRecord() !== OPEN_BRACE) throw scanner.expected('a record such as {"age": 30}');
    recordStart = scanner.at;
    consume(from, isInArray);
    recordStart = undefined;
  };
  try {
    for (let first; (first = scanner.peekRecord()) !== undefined;) {
      // Commas may end lines or start them, and so may start a stream's block.
      if (first === COMMA) scanner.at++;
      else if (first !== OPEN_BRACKET) record(false);
      else for (let more = scanner.open(); more; more = scanner.next(OPEN_BRACKET)) record(true);
    }
  } catch (error) {
    if (!(error instanceof CinderError)) throw error;
    // A record that is cut short shows only on the line after it, so the error names where it starts.
    throw error.at({ line: lineAt(bytes, recordStart ?? scanner.at) });
  }
}

/** The text with each malformed line blanked, so that the other lines keep their numbers. With none, it is `bytes`. */
export function withoutMalformed(bytes: Uint8Array): Uint8Array {
  let kept = bytes;
  forEachLine(bytes, (start, end) => {
    const scanner = new Scanner(bytes.subarray(start, end));
    try {
      forEachRecord(scanner, () => scanner.value());
    } catch {
      if (kept === bytes) kept = bytes.slice();
      kept.fill(SPACE, start, end);
    }
  });
  return kept;
}

/**
 * `earlier` is what was inferred from the records before these. It is not modified.
 * A record is left out if it holds one of the `faults`, which are positions in the text, in ascending order.
 */
export function recordsIn(
  bytes: Uint8Array,
  accepts: MemberFilter,
  earlier?: Map<string, TypeStats>,
  faults: readonly number[] = [],
): Records {
  const scanner = new Scanner(bytes);
  const records = new Members(bytes, earlier ? structuredClone(earlier) : new Map(), accepts);
  let [rows, lastStart, fault] = [0, 0, 0];
  forEachRecord(scanner, () => {
    const start = scanner.at;
    if (fault < faults.length) {
      scanner.value();
      if (faults[fault] < scanner.at) {
        while (faults[fault] < scanner.at) fault++;
        return;
      }
    }
    lastStart = scanner.at = start;
    records.add(scanner, rows++);
  });
  return { records, rows, lastStart };
}

/** An error this near the end of the text may only be a value that is cut short. */
const NEAR_END = 4096;

/** Where the last record of unfinished text starts, if another lies before it. An error in the text is thrown. */
export function lastRecordIn(bytes: Uint8Array): { start: number; isInArray: boolean } | undefined {
  const scanner = new Scanner(bytes);
  const last = { start: 0, isInArray: false };
  let count = 0;
  try {
    forEachRecord(scanner, (start, isInArray) => {
      last.start = start;
      last.isInArray = isInArray;
      count++;
      scanner.value();
    });
  } catch (error) {
    if (scanner.at < bytes.length - NEAR_END) throw error;
  }
  return count > 1 ? last : undefined;
}
