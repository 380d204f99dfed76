import { type Dialect, forEachRecordWindow, RecordFlag, type RecordWindow } from '../../wasm/csv-records.js';
import { countLines } from '../text/lines.js';

export interface Survey {
  /** The lines of the malformed records, so that an open quote gains nothing by swallowing them. */
  faults: number;
  /** Of the records that span lines: the sound ones less the malformed ones. */
  spanning: number;
  /** Whether any record spans lines. */
  hasSpans: boolean;
  /** Where the last whole record ends. */
  end: number;
}

/** A pass over the whole input. */
export function survey(
  bytes: Uint8Array,
  from: number,
  dialect: Dialect,
  width: number,
  goesOn = false,
): Survey {
  const counts = { faults: 0, spanning: 0, hasSpans: false };
  const count = (window: RecordWindow): void => {
    for (let record = 0; record < window.count; record++) {
      const flags = window.flagsOf(record);
      const isFaulty =
        window.widthOf(record) !== width || (flags & (RecordFlag.strayQuote | RecordFlag.openQuote)) !== 0;
      if (!(flags & (RecordFlag.spansLines | RecordFlag.openQuote))) {
        counts.faults += Number(isFaulty);
        continue;
      }
      if (isFaulty)
        counts.faults += countLines(bytes.subarray(window.startOf(record), window.startOf(record + 1)));
      counts.spanning += isFaulty ? -1 : 1;
      counts.hasSpans = true;
    }
  };
  const end = forEachRecordWindow(bytes, from, dialect, count, goesOn);
  return { ...counts, end };
}
