import { forEachRecord } from './records.js';
import { Scanner } from './scanner.js';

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
