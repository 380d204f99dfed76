import { type Dialect, forEachRecordWindow, RecordFlag, type RecordWindow } from '../../wasm/csv-records.js';
import { countLines } from '../text/lines.js';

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
  const counts = { malformedLines: 0, multiLineScore: 0, hasMultiLine: false };
  const count = (window: RecordWindow): void => {
    for (let record = 0; record < window.count; record++) {
      const flags = window.flagsOf(record);
      const isMalformed =
        window.widthOf(record) !== width || (flags & (RecordFlag.strayQuote | RecordFlag.openQuote)) !== 0;
      if (!(flags & (RecordFlag.spansLines | RecordFlag.openQuote))) {
        counts.malformedLines += Number(isMalformed);
        continue;
      }
      if (isMalformed)
        counts.malformedLines += countLines(
          bytes.subarray(window.startOf(record), window.startOf(record + 1)),
        );
      counts.multiLineScore += isMalformed ? -1 : 1;
      counts.hasMultiLine = true;
    }
  };
  const end = forEachRecordWindow(bytes, from, dialect, count, hasMore);
  return { ...counts, end };
}
