import { CellReader, Kind, maskOf } from '../../wasm/csv-cells.js';
import { type CellText, type Dialect, forEachRecordWindow, RecordFlag } from '../../wasm/csv-records.js';
import { MISSING } from './value-format.js';

export const SAMPLE_BYTES = 8 * 2 ** 20;
export const SAMPLE_RECORDS = 200;
const SAMPLE_COLUMNS = 64;
const MAX_DATE_LENGTH = 200;
const DATE_OR_TIME =
  /^\s*(\d{1,4}([-/.])\d\d?\2\d{1,4}([T ]\d.*)?|\d\d?:\d\d[\d:.]*|\d\d?[ -]\w{3}[ -]\d{4})\s*$/;

export interface SampleCell extends CellText {
  /** `value` is a boolean, a date or a time. */
  readonly holds: 'nothing' | 'number' | 'value' | 'text';
}

/** One of the first records of a file, from which its dialect and header are detected. */
export interface SampleRecord {
  /** Where it starts in the input. */
  readonly start: number;
  readonly width: number;
  readonly flags: number;
  /** The leftmost cells. */
  readonly cells: SampleCell[];
}

export const isNumber = (cell: SampleCell): boolean => cell.holds === 'number';
export const isTyped = (cell: SampleCell): boolean => isNumber(cell) || cell.holds === 'value';
export const isFilled = (cell: CellText): boolean => cell.text.trim() !== '';

/** The share of items that pass a test, or 0 if there are none. */
export function shareOf<T>(items: readonly T[], test: (item: T) => boolean): number {
  return items.filter(test).length / (items.length || 1);
}

function classify(text: string, kind: number): SampleCell['holds'] {
  if (maskOf(kind) & MISSING) return 'nothing';
  if (kind === Kind.text) return text.length <= MAX_DATE_LENGTH && DATE_OR_TIME.test(text) ? 'value' : 'text';
  return kind === Kind.boolean ? 'value' : 'number';
}

/** The first records from `from` that are not empty. */
export function sampleRecords(
  bytes: Uint8Array,
  from: number,
  dialect: Dialect,
  valueFormat: Uint8Array,
): SampleRecord[] {
  const sample: SampleRecord[] = [];
  forEachRecordWindow(bytes.subarray(0, from + SAMPLE_BYTES), from, dialect, (window) => {
    window.keep((_record, _width, flags) => (flags & RecordFlag.hasContent) !== 0);
    window.count = Math.min(window.count, SAMPLE_RECORDS - sample.length);
    const records = Array.from({ length: window.count }, (_, i): SampleRecord => ({
      start: window.startOf(i),
      width: window.widthOf(i),
      flags: window.flagsOf(i),
      cells: [],
    }));
    const reader = new CellReader(window, valueFormat);
    for (let column = 0; column < SAMPLE_COLUMNS && records.some(({ width }) => column < width); column++) {
      reader.readValues(column);
      records.forEach(({ width, cells }, row) => {
        if (column >= width) return;
        const { text, isQuoted, isPadded } = window.cell(row, column);
        cells.push({ text, isQuoted, isPadded, holds: classify(text, reader.kinds.array[row]) });
      });
    }
    return sample.push(...records) < SAMPLE_RECORDS;
  });
  return sample;
}

/** The width that most records have. Of two that are as common, the greater. */
export function mostCommonWidth(records: readonly SampleRecord[]): number {
  const counts = new Map<number, number>();
  for (const { width } of records) counts.set(width, (counts.get(width) ?? 0) + 1);
  return [...counts].sort((a, b) => b[1] - a[1] || b[0] - a[0])[0]?.[0] ?? 0;
}
