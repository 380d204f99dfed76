// Whether the first record of a table holds its names.
import type { Settings } from './options.js';
import { isFilled, isNumber, isTyped, type SampleCell, type SampleRecord, shareOf } from './sample.js';

const YEAR = /^\s*(19|20)\d\d\s*$/;

export interface SampleColumn {
  readonly top: SampleCell;
  /** The cells below that hold something. */
  readonly below: readonly SampleCell[];
}

export function columnsOf([first, ...rest]: readonly SampleRecord[]): SampleColumn[] {
  // Files that were joined end to end repeat their header.
  const body = rest.filter(({ cells }) => cells.some((cell, i) => cell.text !== first.cells[i]?.text));
  return first.cells.map((top, i) => ({
    top,
    below: body.flatMap(({ cells }) => (cells[i] && cells[i].holds !== 'nothing' ? [cells[i]] : [])),
  }));
}

/** Whether the typed cells at the top are labels: years, dates or positions above other numbers. */
function areColumnLabels(typed: readonly SampleColumn[], hasCorner: boolean): boolean {
  const isYear = ({ text }: SampleCell): boolean => YEAR.test(text);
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

/** The pattern shared by the email addresses, links, sentences or codes of one column. */
function patternOf({ text }: SampleCell): string {
  const mark = /\b@\b|:\/\//.exec(text)?.[0];
  if (mark) return mark;
  return /^(\S+ ){5}.*[^?:)]$/.test(text) ? 'a sentence of six words or more' : text.replace(/\d+/g, '0');
}

/** Whether text starts in lower case, and whether it has several words. */
const styleOf = ({ text }: SampleCell): string => `${/^\p{Ll}/u.test(text)} ${text.trim().includes(' ')}`;

export const differsInStyle = ({ top, below }: SampleColumn): boolean =>
  shareOf(below, (cell) => styleOf(cell) !== styleOf(top)) > 0.6;

/** Whether the first record holds names. It is `likely` where all is text, so that nothing tells either way. */
export function headerEvidence(records: readonly SampleRecord[]): 'clear' | 'likely' | 'none' {
  const columns = columnsOf(records);
  const typed = columns.filter(({ top }) => isTyped(top));
  // Beside typed cells, text at the top may be a mistyped value, so stronger evidence is needed.
  const namesValues = ({ top, below }: SampleColumn): boolean =>
    top.holds === 'text' &&
    (typed.length > 0
      ? /^\s*\p{L}/u.test(top.text) && shareOf(below, isTyped) === 1
      : shareOf(below, isTyped) >= 0.5);
  if (columns.some(namesValues)) return 'clear';
  if (typed.length > 0) return areColumnLabels(typed, !isTyped(columns[0].top)) ? 'clear' : 'none';
  // A missing value above values is data, but pandas and R leave their index at the left unnamed.
  const indexWidth = records[0].cells.findIndex(isFilled);
  const lacksValue = ({ top, below }: SampleColumn, position: number): boolean =>
    top.holds === 'nothing' && position >= indexWidth && shareOf(below, isTyped) === 1;
  if (columns.some(lacksValue)) return 'none';
  const recurs = ({ top, below }: SampleColumn): boolean => below.map(patternOf).includes(patternOf(top));
  const named = columns.filter(({ top }) => top.holds === 'text');
  // A name is seldom among its own column's values, so a few such columns rule out a header that looks like data.
  const repeats = ({ top, below }: SampleColumn): boolean => below.some(({ text }) => text === top.text);
  if (shareOf(named, repeats) >= 0.2 && !named.some(differsInStyle)) return 'none';
  return named.length > 0 && shareOf(named, recurs) < 0.5 ? 'likely' : 'none';
}

/** Whether a header is the schema's, ignoring case as Spark does. */
export function hasNames(
  cells: readonly { text: string }[],
  schema: NonNullable<Settings['schema']>,
): boolean {
  return cells.every(({ text }, i) => text.trim().toLowerCase() === schema[i]?.name.trim().toLowerCase());
}

export function detectHeader(records: readonly SampleRecord[], { schema }: Settings): boolean {
  if (records.length === 0) return false;
  if (!schema) return headerEvidence(records) !== 'none';
  const { cells } = records[0];
  const notText = cells.filter((_, i) => schema[i] && schema[i].type !== 'string');
  return (
    hasNames(cells, schema) ||
    shareOf(notText, (cell) => cell.holds === 'text' && !/^\d/.test(cell.text)) === 1
  );
}
