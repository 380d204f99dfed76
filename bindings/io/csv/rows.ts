// Passes over the rows of a table, which gather the cells of its columns.
import { CellReader, Kind, maskOf } from '../../wasm/csv-cells.js';
import { forEachRecordWindow, RecordFlag, type RecordWindow } from '../../wasm/csv-records.js';
import { checkFilling } from '../table-limits.js';
import { lineAt } from '../text/lines.js';
import type { Layout } from './layout.js';
import { checkCells, checkQuotes, isLenient, raggedRow } from './malformed.js';
import type { Settings } from './options.js';
import { type TextCells, TextSink, type ValueCells, ValueSink } from './sinks.js';
import { spellingOf } from './spelling.js';

/** How to read a column. A `guess` reads values until it meets text. */
export type Reading = 'values' | 'text' | 'guess' | 'skip';

export interface Gathered {
  readonly rowCount: number;
  /** Absent for a column that was skipped, or that met text too late to keep the cells before it. */
  readonly cells: (ValueCells | TextCells | undefined)[];
  /** The rows that have too few or too many cells. */
  readonly ragged: number[];
}

type Sink = ValueSink | TextSink | undefined;

/** Spare room, so that arrays sized from the first rows seldom have to grow. Untouched pages cost nothing. */
const SPARE = 1.25;

export class Rows {
  /** Where the last whole record ends. It is known after `gather`. */
  end = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly layout: Layout,
    private readonly settings: Settings,
    /** Whether the file goes on beyond these bytes. */
    private readonly goesOn = false,
  ) {}

  /** One pass, which reads each column as asked. */
  gather(readings: readonly Reading[]): Gathered {
    const spelling = spellingOf(this.settings);
    const ragged: number[] = [];
    let sinks: Sink[] | undefined;
    let expectedRows = 0;
    const start = (): Sink[] =>
      readings.map((reading) =>
        reading === 'skip'
          ? undefined
          : reading === 'text'
            ? new TextSink(expectedRows)
            : new ValueSink(expectedRows),
      );

    const rowCount = this.forEachWindow(
      (window, firstRow) => {
        const rest = (this.bytes.length - window.start) / (window.end - window.start);
        const mostFullRows = (this.bytes.length - window.start) / readings.length + 1;
        if (!sinks)
          expectedRows = Math.ceil(Math.min(window.count * rest * (rest > 1 ? SPARE : 1), mostFullRows));
        const reader = new CellReader(window, spelling);
        sinks = (sinks ?? start()).map((column, position) => {
          if (column instanceof ValueSink) {
            const seen = reader.readValues(position);
            if (readings[position] === 'values' || !(seen & maskOf(Kind.text))) column.append(reader, seen);
            else
              column = column.seen & ~maskOf(Kind.empty) ? undefined : new TextSink(expectedRows, firstRow);
          }
          if (column instanceof TextSink) column.append(reader, position);
          return column;
        });
      },
      (row) => ragged.push(row),
    );
    return { rowCount, cells: (sinks ?? start()).map((sink) => sink?.finish()), ragged };
  }

  /** The line and text of one cell. This takes a pass over the file, so it is for errors. */
  find(row: number, column: number): { line: number; text: string } {
    let found = { line: 0, text: '' };
    this.forEachWindow((window, firstRow) => {
      const record = row - firstRow;
      if (record >= window.count) return true;
      found = {
        line: lineAt(this.bytes, window.startOf(record)),
        text: column < window.widthOf(record) ? window.cell(record, column).text : '',
      };
      return false;
    });
    return found;
  }

  /** Visits the windows that have rows, and gives the number of rows. */
  private forEachWindow(
    visit: (window: RecordWindow, firstRow: number) => boolean | void,
    onRagged?: (row: number) => void,
  ): number {
    const { bytes, layout, settings } = this;
    const expected = layout.names.length;
    const skipsEmpty = settings.skipEmptyRows ?? true;
    let rows = 0;
    let lacking = 0;
    const visitRows = (window: RecordWindow): boolean | void => {
      const firstRow = rows;
      window.keep((record, width, flags) => {
        if (skipsEmpty && !(flags & RecordFlag.hasContent)) return false;
        if (flags > RecordFlag.hasContent) checkQuotes(bytes, window.startOf(record), flags, settings);
        if (width !== expected) {
          if (!isLenient(settings))
            throw raggedRow(bytes, window.startOf(record), width, expected, layout.dialect.sep);
          onRagged?.(rows);
          lacking += Math.max(0, expected - width);
        }
        rows++;
        return true;
      });
      checkCells(bytes, window, window.count);
      checkFilling(lacking, 'Mend the short rows, or pass a schema of the first columns.');
      return window.count === 0 || visit(window, firstRow);
    };
    const end = forEachRecordWindow(bytes, layout.start, layout.dialect, visitRows, this.goesOn);
    this.end = Math.max(this.end, end);
    return rows;
  }
}
