// Where the table lies in a file, and what its columns are called.
import { CinderError, quoteAll } from '../../base/errors.js';
import { readUtf8, SPACE } from '../../base/utf8.js';
import { type CellText, type Dialect, forEachRecordWindow, RecordFlag } from '../../wasm/csv-records.js';
import { checkColumns } from '../table-limits.js';
import { countLines, forEachLine } from '../text/lines.js';
import { detectDialect, type SampleInfo } from './detect-dialect.js';
import { detectHeader, hasNames } from './detect-header.js';
import { titleLength } from './detect-title.js';
import { unescapeFormula } from './formulas.js';
import { checkCells, checkQuotes } from './malformed.js';
import type { Settings } from './options.js';
import { isFilled, type SampleRecord, sampleRecords } from './sample.js';
import { valueFormatOf } from './value-format.js';

/** The line with which Excel is told the separator. */
const SEPARATOR_LINE = /^"?sep=([^"\r\n])"?[\r\n]/i;
const MAX_FIRST_LINE_BYTES = 2 ** 16;

export interface Layout {
  readonly dialect: Dialect;
  readonly sampleInfo: SampleInfo;
  /** What ends the first line. */
  readonly lineSep: string | undefined;
  readonly skipRows: number;
  readonly header: boolean;
  /** The cells of the header as one string, by which to compare files. It is empty if there is none. */
  readonly headings: string;
  /** Where the first row of data starts. */
  readonly start: number;
  /** A name for each cell of a row. */
  readonly names: readonly string[];
  /** How many columns there are up to the last that the header names. */
  readonly namedColumns: number;
}

function startOfLine(bytes: Uint8Array, wanted: number): number {
  let found = bytes.length;
  forEachLine(bytes, (start, _end, line) => {
    if (line === wanted) found = start;
  });
  return found;
}

/** Every cell of the first record from `from`, and where the next one starts. */
function firstRecord(
  bytes: Uint8Array,
  from: number,
  dialect: Dialect,
  settings: Settings,
): { cells: CellText[]; end: number } {
  const first = { cells: [] as CellText[], end: bytes.length };
  forEachRecordWindow(bytes, from, dialect, (window) => {
    if (window.count === 0) return true;
    const flags = window.flagsOf(0);
    if (flags > RecordFlag.hasContent) checkQuotes(bytes, window.startOf(0), flags, settings);
    checkColumns(window.widthOf(0));
    checkCells(bytes, window, 1);
    first.cells = Array.from({ length: window.widthOf(0) }, (_, column) => window.cell(0, column));
    first.end = window.startOf(1);
    return false;
  });
  return first;
}

/** As in Spark, a column with no name is called by its position, and names that repeat get theirs added. */
function namesOf(cells: readonly CellText[], width: number, settings: Settings): string[] {
  const written = Array.from({ length: width }, (_, i) => {
    let text = cells[i]?.text ?? '';
    if (settings.escapeFormulas) text = unescapeFormula(text);
    if (cells[i]?.isQuoted) return text;
    if (settings.ignoreLeadingWhiteSpace !== false) text = text.trimStart();
    return settings.ignoreTrailingWhiteSpace === false ? text : text.trimEnd();
  });
  const counts = new Map<string, number>();
  for (const name of written) counts.set(name.toLowerCase(), (counts.get(name.toLowerCase()) ?? 0) + 1);
  const taken = new Set(written);
  return written.map((name, i) => {
    const isBlank = name === '' || name === settings.nullName;
    if (!isBlank && counts.get(name.toLowerCase()) === 1) return name;
    let made = `${isBlank ? '_c' : name}${i}`;
    while (taken.has(made)) made += '_';
    taken.add(made);
    return made;
  });
}

/** The width of the rows. Some programs end only the header, or only the rows below it, with a separator. */
function widthBelow(header: readonly CellText[], rows: readonly SampleRecord[]): number {
  const allHave = (width: number): boolean => rows.length > 0 && rows.every((row) => row.width === width);
  if (allHave(header.length - 1) && !isFilled(header.at(-1)!)) return header.length - 1;
  const endsEmpty = ({ cells, width }: SampleRecord): boolean => cells[width - 1]?.text === '';
  return header.length + Number(rows.length > 1 && allHave(header.length + 1) && rows.every(endsEmpty));
}

/** R's write.table starts each row with its number in quotes, and has no cell for those in the header. */
function areNumbered(header: readonly CellText[], rows: readonly SampleRecord[]): boolean {
  const isNumbered = ({ cells: [first], width }: SampleRecord, i: number): boolean =>
    width === header.length + 1 && first.isQuoted && first.text === String(i + 1);
  return rows.length > 1 && rows.every(isNumbered);
}

export function detectLayout(bytes: Uint8Array, given: Settings): Layout {
  const head = readUtf8(bytes, 0, MAX_FIRST_LINE_BYTES);
  const lineSep = given.lineSep ?? /\r\n?|\n/.exec(head)?.[0];
  const [sepLine = '', declaredSep] = SEPARATOR_LINE.exec(head) ?? [];
  const from = given.skipRows
    ? startOfLine(bytes, given.skipRows + 1)
    : (given.skipRows ?? new TextEncoder().encode(sepLine).length);
  const known = { ...given, sep: given.sep ?? declaredSep };
  const { dialect, sampleInfo } = detectDialect(bytes, from, known, lineSep);

  const records = sampleRecords(bytes, from, dialect, valueFormatOf(given));
  const seeksTitle = given.skipRows === undefined && given.header === undefined;
  const table = records.slice(seeksTitle ? titleLength(bytes, records) : 0);
  const startsAtOnce = table.length === records.length && (given.header || given.skipEmptyRows === false);
  const top = startsAtOnce ? from : (table[0]?.start ?? bytes.length);
  const header = given.header ?? detectHeader(table, given);
  const { cells, end } = firstRecord(bytes, top, dialect, given);

  const { schema } = given;
  const checksHeader = schema && header && given.enforceSchema === false;
  if (checksHeader && !(cells.length === schema.length && hasNames(cells, schema))) {
    const reason = `The header has ${quoteAll(cells.map(({ text }) => text))}, but the schema has ${quoteAll(schema.map(({ name }) => name))}. Make them agree, or leave out enforceSchema.`;
    throw new CinderError('MALFORMED_INPUT', reason);
  }
  const headings = header ? cells.map(({ text }) => `${text}\0`).join('') : '';
  const rows = header && !given.mode ? table.slice(1) : [];
  if (areNumbered(cells, rows)) cells.unshift({ text: '', isQuoted: false, isPadded: false });
  const width = widthBelow(cells, rows);
  const above = bytes.subarray(0, top);
  return {
    dialect,
    sampleInfo,
    lineSep,
    skipRows: above.some((byte) => byte > SPACE) ? countLines(above) : 0,
    header,
    headings,
    start: header ? end : top,
    names: schema?.map(({ name }) => name) ?? namesOf(header ? cells : [], width, given),
    namedColumns: schema?.length ?? (header ? cells.findLastIndex(isFilled) + 1 : 0),
  };
}
