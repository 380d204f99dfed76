export const LINE_FEED = 0x0a;
export const CARRIAGE_RETURN = 0x0d;

/** Visits each line without its end, which is LF, CRLF or CR. Lines are counted from 1. */
export function forEachLine(
  bytes: Uint8Array,
  visit: (start: number, end: number, line: number) => void,
): void {
  const next = (byte: number, from: number): number => {
    const at = bytes.indexOf(byte, from);
    return at < 0 ? bytes.length : at;
  };
  // Each result is cached until it is reached, so a file that lacks CR or LF is searched for it only once.
  let [nextFeed, nextReturn] = [-1, -1];
  for (let start = 0, line = 1; start < bytes.length; line++) {
    if (nextFeed < start) nextFeed = next(LINE_FEED, start);
    if (nextReturn < start) nextReturn = next(CARRIAGE_RETURN, start);
    const end = Math.min(nextFeed, nextReturn);
    visit(start, end, line);
    start = end + (nextFeed === end + 1 ? 2 : 1);
  }
}

/** The text up to and including its last line end. A `lineSep` of one character takes the place of LF and CR. */
export function wholeLines(bytes: Uint8Array, lineSep?: string): Uint8Array {
  const ends = lineSep?.length === 1 ? [lineSep.charCodeAt(0)] : [LINE_FEED, CARRIAGE_RETURN];
  return bytes.subarray(0, bytes.findLastIndex((byte) => ends.includes(byte)) + 1);
}

export function countLines(bytes: Uint8Array): number {
  let lines = 0;
  forEachLine(bytes, () => lines++);
  return lines;
}

/** The line that holds a byte. This takes a pass over the text, so it is for errors. */
export function lineAt(bytes: Uint8Array, position: number): number {
  return countLines(bytes.subarray(0, position + 1));
}
