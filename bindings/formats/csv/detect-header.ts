// Which of the first records are a title, and whether the next holds the names.
import { countLines } from '../lines.js';
import type { Settings } from './options.js';
import { isFilled, isTyped, type SampleCell, type SampleRecord, shareOf, usualWidth } from './sample.js';

const LONGEST_TITLE = 60;
const YEAR = /^\s*(19|20)\d\d\s*$/;

interface SampleColumn {
  readonly top: SampleCell;
  /** The cells below that hold something. */
  readonly below: readonly SampleCell[];
}

function columnsOf([first, ...rest]: readonly SampleRecord[]): SampleColumn[] {
  // Files that were joined end to end repeat their header.
  const body = rest.filter(({ cells }) => cells.some((cell, i) => cell.text !== first.cells[i]?.text));
  return first.cells.map((top, i) => ({
    top,
    below: body.flatMap(({ cells }) => (cells[i] && cells[i].holds !== 'nothing' ? [cells[i]] : [])),
  }));
}

/** Whether the typed cells at the top are labels: years, dates or positions above other numbers. */
function areLabels(typed: readonly SampleColumn[], hasCorner: boolean): boolean {
  const isYear = ({ text }: SampleCell): boolean => YEAR.test(text);
  const isNumber = ({ holds }: SampleCell): boolean => holds === 'number';
  const below = typed.flatMap((column) => column.below);
  if (below.length === 0) return false;
  if (typed.every(({ top }) => top.isQuoted) && !below.some((cell) => cell.isQuoted)) return true;
  if (typed.length < 2 || new Set(typed.map(({ top }) => top.text)).size < typed.length) return false;
  if (typed.every(({ top }) => isYear(top))) return shareOf(below, isYear) < 0.1;
  if (typed.every(({ top }) => top.holds === 'value')) return below.every(isNumber);
  const first = Number(hasCorner && typed.length > 2 && typed[0].top.text === '1');
  return (
    typed.every(({ top }, i) => top.text === String(first + i)) &&
    shareOf(below, ({ text }) => text.includes('.')) > 0.5
  );
}

/** What is alike in the codes, email addresses or links of one column. */
const formOf = ({ text }: SampleCell): string => /\b@\b|:\/\//.exec(text)?.[0] ?? text.replace(/\d+/g, '0');

/** Whether the first record holds names. It is `likely` where all is text, so that nothing tells either way. */
function headerEvidence(records: readonly SampleRecord[]): 'clear' | 'likely' | 'none' {
  const columns = columnsOf(records);
  const typed = columns.filter(({ top }) => isTyped(top));
  // Beside typed cells, text at the top may be a mistyped value, so it takes more to convince.
  const namesValues = ({ top, below }: SampleColumn): boolean =>
    top.holds === 'text' &&
    (typed.length > 0
      ? /^\s*\p{L}/u.test(top.text) && shareOf(below, isTyped) === 1
      : shareOf(below, isTyped) >= 0.5);
  if (columns.some(namesValues)) return 'clear';
  if (typed.length > 0) return areLabels(typed, !isTyped(columns[0].top)) ? 'clear' : 'none';
  // A missing value above values is data, but pandas and R leave their index at the left unnamed.
  const indexWidth = records[0].cells.findIndex(isFilled);
  const lacksValue = ({ top, below }: SampleColumn, position: number): boolean =>
    top.holds === 'nothing' && position >= indexWidth && shareOf(below, isTyped) === 1;
  if (columns.some(lacksValue)) return 'none';
  const recurs = ({ top, below }: SampleColumn): boolean => below.map(formOf).includes(formOf(top));
  const named = columns.filter(({ top }) => top.holds === 'text');
  return named.length > 0 && shareOf(named, recurs) < 0.5 ? 'likely' : 'none';
}

/** Whether a header is the schema's, ignoring case as Spark does. */
export function hasNames(
  cells: readonly { text: string }[],
  schema: NonNullable<Settings['schema']>,
): boolean {
  return cells.every(({ text }, i) => text.trim().toLowerCase() === schema[i]?.[0].trim().toLowerCase());
}

export function detectHeader(records: readonly SampleRecord[], { schema }: Settings): boolean {
  if (records.length === 0) return false;
  if (!schema) return headerEvidence(records) !== 'none';
  const { cells } = records[0];
  const notText = cells.filter((_, i) => schema[i] && schema[i][1] !== 'string');
  return (
    hasNames(cells, schema) ||
    shareOf(notText, (cell) => cell.holds === 'text' && !/^\d/.test(cell.text)) === 1
  );
}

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

/** Whether text starts in lower case, and whether it has several words. */
const styleOf = ({ text }: SampleCell): string => `${/^\p{Ll}/u.test(text)} ${text.trim().includes(' ')}`;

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
  const standsOut = ({ top, below }: SampleColumn): boolean =>
    shareOf(below, (cell) => styleOf(cell) !== styleOf(top)) > 0.6 ||
    new Set(below.map((cell) => cell.text)).size * 10 <= below.length;
  return /\S \S+ \S|\S \d|:\s*$/.test(text) || (/^\p{Lu}|\S \S/u.test(text) && columns.some(standsOut));
}

/** How many records lie above the table. In doubt it is none, so that a ragged file gives an error. */
export function titleLength(bytes: Uint8Array, records: readonly SampleRecord[]): number {
  const filled = ({ cells }: SampleRecord): number => cells.filter(isFilled).length;
  const isRemark = ({ cells }: SampleRecord): boolean => /^#+ /.test(cells[0].text);
  const width = usualWidth(records.slice(records.length >> 1));
  const isSlight = (record: SampleRecord): boolean =>
    record.width !== width || filled(record) * 2 <= record.cells.length;
  if (records.length < 2) return 0;
  if (!isSlight(records[0]) && !isRemark(records[0])) return Number(isWideTitle(bytes, records));

  for (let length = 1; length < Math.min(records.length, LONGEST_TITLE); length++) {
    const [title, table] = [records.slice(0, length), records.slice(length)];
    if (isSlight(table[0]) || isRemark(table[0])) continue;
    const evidence = headerEvidence(table);
    const isSetApart = followsGap(bytes, table[0]);
    if (evidence === 'clear' && (isSetApart || title.every((line) => isSlight(line) || isRemark(line))))
      return length;
    // NumPy writes the names as a remark.
    if (title.every(isRemark)) return length - Number(title[length - 1].width === width);
    // Details such as `Exported,2024-01-31` can be as wide as the table, which then starts after a gap.
    const laterGap = table.slice(1, LONGEST_TITLE).findIndex((record) => followsGap(bytes, record));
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
