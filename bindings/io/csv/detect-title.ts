// Which of the first records lie above the table.
import { countLines } from '../text/lines.js';
import { columnsOf, differsInStyle, headerEvidence, type SampleColumn } from './detect-header.js';
import { isFilled, isTyped, mostCommonWidth, type SampleRecord, shareOf } from './sample.js';

const MAX_TITLE_RECORDS = 60;

/** Whether an empty line or row lies just above a record. */
function followsGap(bytes: Uint8Array, { start }: SampleRecord): boolean {
  let from = start;
  while (from > 0 && /[\s,;|]/.test(String.fromCharCode(bytes[from - 1]))) from--;
  return countLines(bytes.subarray(from, start)) > 1;
}

/** Whether the first record, though as wide as the rest, is a title: a gap and then plain names follow it. */
function isWideTitle(bytes: Uint8Array, [first, ...table]: readonly SampleRecord[]): boolean {
  if (table.length < 3 || !followsGap(bytes, table[0]) || followsGap(bytes, table[1])) return false;
  const columns = columnsOf(table);
  return (
    [first.cells[0], ...table[0].cells].every(({ holds }) => holds === 'text') &&
    columns.some(({ below }) => shareOf(below, isTyped) === 1)
  );
}

/**
 * Whether a line directly above two columns of text is their title. It could as well name one column of pairs,
 * such as `Smith, Al`, so it must read as a title, or else the line below it as names.
 */
function isTitleOfPairs({ cells: [{ text }] }: SampleRecord, table: readonly SampleRecord[]): boolean {
  const columns = columnsOf(table);
  const values = new Set(columns.flatMap(({ below }) => below.map((cell) => cell.text)));
  const couldBeData = ({ top }: SampleColumn): boolean =>
    top.isPadded || top.holds !== 'text' || values.has(top.text);
  if (table.length < 3 || table.some(({ width }) => width !== 2) || columns.some(couldBeData)) return false;
  const standsOut = (column: SampleColumn): boolean =>
    differsInStyle(column) || new Set(column.below.map((cell) => cell.text)).size * 10 <= column.below.length;
  return /\S \S+ \S|\S \d|:\s*$/.test(text) || (/^\p{Lu}|\S \S/u.test(text) && columns.some(standsOut));
}

/** How many records lie above the table. In doubt it is none, so that a ragged file gives an error. */
export function titleLength(bytes: Uint8Array, records: readonly SampleRecord[]): number {
  const filled = ({ cells }: SampleRecord): number => cells.filter(isFilled).length;
  const isComment = ({ cells }: SampleRecord): boolean => /^#+ /.test(cells[0].text);
  const width = mostCommonWidth(records.slice(records.length >> 1));
  const isSparse = (record: SampleRecord): boolean =>
    record.width !== width || filled(record) * 2 <= record.cells.length;
  if (records.length < 2) return 0;
  if (!isSparse(records[0]) && !isComment(records[0])) return Number(isWideTitle(bytes, records));

  for (let length = 1; length < Math.min(records.length, MAX_TITLE_RECORDS); length++) {
    const [title, table] = [records.slice(0, length), records.slice(length)];
    if (isSparse(table[0]) || isComment(table[0])) continue;
    const evidence = headerEvidence(table);
    const isSetApart = followsGap(bytes, table[0]);
    if (evidence === 'clear' && (isSetApart || title.every((line) => isSparse(line) || isComment(line))))
      return length;
    // NumPy writes the names as a comment.
    if (title.every(isComment)) return length - Number(title[length - 1].width === width);
    // Details such as `Exported,2024-01-31` can be as wide as the table, which then starts after a gap.
    const laterGap = table.slice(1, MAX_TITLE_RECORDS).findIndex((record) => followsGap(bytes, record));
    if (laterGap >= 0 && table.length > laterGap + 2 && headerEvidence(table.slice(laterGap + 1)) === 'clear')
      return length + laterGap + 1;
    const isProse = title.every((line) => filled(line) === 1 && line.cells[0].holds === 'text');
    if (evidence === 'likely')
      return isSetApart || (isProse && (width > 2 || isTitleOfPairs(title[0], table))) ? length : 0;
    const isNarrow = title.every((line) => line.width < width);
    const standsOut = isNarrow ? isSetApart || width > 2 : isSetApart && width > 2;
    return isProse && standsOut && table.length > 2 ? length : 0;
  }
  return 0;
}
