// Tokenizes the rows of a table, and gathers their cells by column.
import { CellReader, Kind, maskOf } from '../../wasm/csv-cells.js';
import { forEachRecordWindow, RecordFlag, type RecordWindow } from '../../wasm/csv-records.js';
import { checkImpliedNulls } from '../table-limits.js';
import { lineAt } from '../text/lines.js';
import { TextBuilder, type TextCells, ValueBuilder, type ValueCells } from './builders.js';
import type { Layout } from './layout.js';
import { checkCells, checkQuotes, dropsFirst, isLenient, raggedRow } from './malformed.js';
import type { Settings } from './options.js';
import { valueFormatOf } from './value-format.js';

/** How to read a column. `infer` reads values until it meets text. */
export type ReadMode = 'values' | 'text' | 'infer' | 'skip';

interface Gathered {
  readonly rowCount: number;
  /** A column is in one of these two, or in neither if it was skipped or met text too late to keep the cells before it. */
  readonly valueCells: (ValueCells | undefined)[];
  readonly textCells: (TextCells | undefined)[];
  /** The rows that have too few or too many cells. */
  readonly ragged: number[];
}

type Builder = ValueBuilder | TextBuilder | undefined;

/** Extra capacity, so that arrays sized from the first rows seldom have to grow. Untouched pages cost nothing. */
const HEADROOM = 1.25;

export class Rows {
  /** Where the last whole record ends. It is known after `gather`. */
  end = 0;
  /** A byte for each row that the first passes gave, 1 if later ones leave it out. */
  private dropped?: Uint8Array;

  constructor(
    readonly bytes: Uint8Array,
    readonly layout: Layout,
    readonly settings: Settings,
    /** Whether the file goes on beyond these bytes. */
    private readonly hasMore = false,
  ) {}

  /** One pass, which reads each column as asked. */
  gather(modes: readonly ReadMode[]): Gathered {
    const valueFormat = valueFormatOf(this.settings);
    let builders: Builder[] | undefined;
    let expectedRows = 0;
    const builderFor = (mode: ReadMode): Builder =>
      mode === 'skip' ? undefined : new (mode === 'text' ? TextBuilder : ValueBuilder)(expectedRows);

    const counts = this.#forEachWindow((window, firstRow) => {
      const rest = (this.bytes.length - window.start) / (window.end - window.start);
      const maxFullRows = (this.bytes.length - window.start) / modes.length + 1;
      if (!builders)
        expectedRows = Math.ceil(Math.min(window.count * rest * (rest > 1 ? HEADROOM : 1), maxFullRows));
      const reader = new CellReader(window, valueFormat);
      builders = (builders ?? modes.map(builderFor)).map((column, position) => {
        if (column instanceof ValueBuilder) {
          const seen = reader.readValues(position);
          if (modes[position] === 'values' || !(seen & maskOf(Kind.text))) column.append(reader, seen);
          else
            column = column.seen & ~maskOf(Kind.empty) ? undefined : new TextBuilder(expectedRows, firstRow);
        }
        if (column instanceof TextBuilder) column.append(reader, position);
        return column;
      });
    });
    builders ??= modes.map(builderFor);
    const valueCells = builders.map((each) => (each instanceof ValueBuilder ? each.finish() : undefined));
    const textCells = builders.map((each) => (each instanceof TextBuilder ? each.finish() : undefined));
    return { ...counts, valueCells, textCells };
  }

  /** Leaves some of the `rowCount` rows out of every later pass. It can be called once. */
  drop(rows: readonly number[], rowCount: number): void {
    this.dropped = new Uint8Array(rowCount);
    for (const row of rows) this.dropped[row] = 1;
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

  /** Visits the windows that have rows. */
  #forEachWindow(
    visit: (window: RecordWindow, firstRow: number) => boolean | void,
  ): Pick<Gathered, 'rowCount' | 'ragged'> {
    const { bytes, layout, settings, dropped } = this;
    const expected = layout.names.length;
    const skipsEmpty = settings.skipEmptyRows ?? true;
    const ragged: number[] = [];
    let [rows, candidates] = [0, 0];
    let missingCells = 0;
    const visitRows = (window: RecordWindow): boolean | void => {
      const firstRow = rows;
      window.keep((record, width, flags) => {
        if (skipsEmpty && !(flags & RecordFlag.hasContent)) return false;
        if (flags > RecordFlag.hasContent) checkQuotes(bytes, window.startOf(record), flags, settings);
        if (width !== expected) {
          if (!isLenient(settings))
            throw raggedRow(bytes, window.startOf(record), width, expected, layout.dialect.sep);
          if (dropsFirst(settings)) return false;
          ragged.push(rows);
          missingCells += Math.max(0, expected - width);
        }
        if (dropped?.[candidates++]) return false;
        rows++;
        return true;
      });
      checkCells(bytes, window, window.count);
      checkImpliedNulls(missingCells, 'Mend the short rows, or pass a schema of the first columns.');
      return window.count === 0 || visit(window, firstRow);
    };
    const end = forEachRecordWindow(bytes, layout.start, layout.dialect, visitRows, this.hasMore);
    this.end = Math.max(this.end, end);
    return { rowCount: rows, ragged };
  }
}
