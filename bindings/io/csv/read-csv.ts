import { within } from '../../base/errors.js';
import { observedType } from '../../columns/cast.js';
import { rowsWhere } from '../../columns/storage.js';
import type { Table } from '../../columns/table.js';
import { DataFrame } from '../../frame/data-frame.js';
import { NULL_TYPE } from '../../types/data-type.js';
import { inferredTable } from '../inferred-table.js';
import { checkIsContent, toUtf8 } from '../text/encoding.js';
import { CARRIAGE_RETURN, LINE_FEED } from '../text/lines.js';
import { type Columns, readColumns } from './columns.js';
import { detectLayout } from './layout.js';
import { checkCsvOptions, type CsvOptions } from './options.js';
import { Rows } from './rows.js';
import { markersIn } from './value-format.js';

/** How many of the columns are kept. */
export function keptWidth({ layout, settings }: Rows, { columns }: Columns): number {
  const skipsEmpty = settings.skipEmptyColumns ?? settings.header === undefined;
  if (!skipsEmpty) return columns.length;
  const lastFilled = columns.findLastIndex((column) => observedType(column) !== NULL_TYPE);
  return Math.max(layout.namedColumns, lastFilled + 1);
}

export function keptTable({ layout, settings }: Rows, content: Columns, width: number): Table {
  const { columns, declared, rowCount, malformed } = content;
  const named = columns.slice(0, width).map((column, i) => [layout.names[i], column] as const);
  const table = inferredTable(named, rowCount, declared);
  if (settings.mode !== 'DROPMALFORMED' || malformed.length === 0) return table;
  const isValid = new Uint8Array(rowCount).fill(1);
  for (const row of malformed) isValid[row] = 0;
  return table.take(rowsWhere(isValid));
}

function read(input: unknown, options: unknown): { rows: Rows; content: Columns; encoding: string } {
  const settings = checkCsvOptions(options);
  checkIsContent(input);
  const { bytes, encoding } = toUtf8(input, settings.encoding);
  const rows = new Rows(bytes, detectLayout(bytes, settings), settings);
  return { rows, content: readColumns(rows), encoding };
}

/** The table in a CSV file. Whatever the options leave out is detected, and types are inferred. */
export function readCsv(input: string | Uint8Array | ArrayBuffer, options?: CsvOptions): DataFrame {
  return within({ source: 'readCsv' }, () => {
    const { rows, content } = read(input, options);
    return new DataFrame(keptTable(rows, content, keptWidth(rows, content)));
  });
}

/** The given options with what `readCsv` detects added to them. Passing them to `readCsv` gives the same table. */
export function detectCsv(input: string | Uint8Array | ArrayBuffer, options?: CsvOptions): CsvOptions {
  return within({ source: 'detectCsv' }, () => {
    const { rows, content, encoding } = read(input, options);
    const { bytes, layout, settings } = rows;
    const { sep, quote, escape, trimsStart, multiLine } = layout.dialect;
    const { lineSep, skipRows, header } = layout;
    // As an option, LF or CR would make the other one text.
    const mixesEnds = lineSep?.length === 1 && bytes.includes(LINE_FEED) && bytes.includes(CARRIAGE_RETURN);
    const detected: CsvOptions = {
      encoding,
      sep,
      quote,
      escape,
      lineSep: mixesEnds ? undefined : lineSep,
      // As an option, true would also turn a quoted CRLF into LF.
      multiLine: layout.sampleInfo.hasMultiLine && !(multiLine && lineSep === '\r\n') ? multiLine : undefined,
      skipRows,
      header,
      ignoreLeadingWhiteSpace: trimsStart || undefined,
      skipEmptyColumns: keptWidth(rows, content) < content.columns.length || undefined,
      decimal: content.decimal,
      thousands: content.thousands || undefined,
      nullValue: settings.nullValue ?? markersIn(content.typedKinds),
    };
    const entries = [...Object.entries(detected), ...Object.entries(options ?? {})];
    return Object.fromEntries(entries.filter(([, value]) => value !== undefined));
  });
}
