// Tokenizes the rows of a table, and gathers their cells by column.
import { CellReader, Kind, maskOf } from '../../wasm/csv-cells.js';
import { forEachRecordWindow, RecordFlag, type RecordWindow } from '../../wasm/csv-records.js';
import { checkImpliedNulls } from '../table-limits.js';
import { lineAt } from '../text/lines.js';
import { TextBuilder, type TextCells, ValueBuilder, type ValueCells } from './builders.js';
import type { Layout } from './layout.js';
import { checkCells, checkQuotes, isLenient, raggedRow } from './malformed.js';
import type { Settings } from './options.js';
import { valueFormatOf } from './value-format.js';

/** How to read a column. `infer` reads values until it meets text. */
export type ReadMode = 'values' | 'text' | 'infer' | 'skip';

export interface Gathered {
  readonly rowCount: number;
  /** Absent for a column that was skipped, or that met text too late to keep the cells before it. */
  readonly cells: (ValueCells | TextCells | undefined)[];
  /** The rows that have too few or too many cells. */
  readonly ragged: number[];
}

type Builder = ValueBuilder | TextBuilder | undefined;

/** Extra capacity, so that arrays sized from the first rows seldom have to grow. Untouched pages cost nothing. */
const HEADROOM = 1.25;

export class Rows {
  /** Where the last whole record ends. It is known after `gather`. */
  end = 0;

  constructor(
    private readonly bytes: Uint8Array,
    private readonly layout: Layout,
    private readonly settings: Settings,
    /** Whether the file goes on beyond these bytes. */
    private readonly hasMore = false,
  ) {}

  /** One pass, which reads each column as asked. */
  gather(modes: readonly ReadMode[]): Gathered {
    const valueFormat = valueFormatOf(this.settings);
    const ragged: number[] = [];
    let builders: Builder[] | undefined;
    let expectedRows = 0;
    const start = (): Builder[] =>
      modes.map((reading) =>
        reading === 'skip'
          ? undefined
          : reading === 'text'
            ? new TextBuilder(expectedRows)
            : new ValueBuilder(expectedRows),
      );

    const rowCount = this.#forEachWindow(
      (window, firstRow) => {
        const rest = (this.bytes.length - window.start) / (window.end - window.start);
        const maxFullRows = (this.bytes.length - window.start) / modes.length + 1;
        if (!builders)
          expectedRows = Math.ceil(Math.min(window.count * rest * (rest > 1 ? HEADROOM : 1), maxFullRows));
        const reader = new CellReader(window, valueFormat);
        builders = (builders ?? start()).map((column, position) => {
          if (column instanceof ValueBuilder) {
            const seen = reader.readValues(position);
            if (modes[position] === 'values' || !(seen & maskOf(Kind.text))) column.append(reader, seen);
            else
              column =
                column.seen & ~maskOf(Kind.empty) ? undefined : new TextBuilder(expectedRows, firstRow);
          }
          if (column instanceof TextBuilder) column.append(reader, position);
          return column;
        });
      },
      (row) => ragged.push(row),
    );
    return { rowCount, cells: (builders ?? start()).map((builder) => builder?.finish()), ragged };
  }

  /** The line and text of one cell. This takes a pass over the file, so it is for errors. */
  find(row: number, column: number): { line: number; text: string } {
    let found = { line: 0, text: '' };
    this.#forEachWindow((window, firstRow) => {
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
  #forEachWindow(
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
      checkImpliedNulls(lacking, 'Mend the short rows, or pass a schema of the first columns.');
      return window.count === 0 || visit(window, firstRow);
    };
    const end = forEachRecordWindow(bytes, layout.start, layout.dialect, visitRows, this.hasMore);
    this.end = Math.max(this.end, end);
    return rows;
  }
}
