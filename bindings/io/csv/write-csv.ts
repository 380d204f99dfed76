import { CinderError, within } from '../../base/errors.js';
import { checkOptions, flag, oneOf, text, where } from '../../base/validation.js';
import type { Column } from '../../columns/column.js';
import type { NumberColumn } from '../../columns/number-column.js';
import type { StringColumn } from '../../columns/string-column.js';
import type { Table } from '../../columns/table.js';
import { type DataFrame, tableOf } from '../../frame/data-frame.js';
import { isScalar } from '../../types/data-type.js';
import { formatCell } from '../../types/format-cell.js';
import { SPACES } from '../../wasm/csv-records.js';
import { decimalWriter } from '../decimal-cells.js';
import { joinChunks, lineChunks } from '../text/text-chunks.js';
import { escapeFormula } from './formulas.js';
import { separator } from './options.js';

export interface WriteCsvOptions {
  /** Whether the first line holds the names. It does unless this is false. */
  header?: boolean;
  /** The separator, which is a comma unless given. */
  sep?: string;
  /** What ends a line, which is LF unless given. */
  lineSep?: '\n' | '\r\n';
  /** The character before a quote inside quotes, which is another quote unless given. */
  escape?: '"' | '\\';
  /** Whether every cell that is not null is quoted. */
  quoteAll?: boolean;
  /** What is written for null, which is nothing unless given. */
  nullValue?: string;
  /** Whether text that a spreadsheet would run gets an apostrophe before it. It does unless this is false. */
  escapeFormulas?: boolean;
}

const RULES = {
  header: flag,
  sep: where(
    separator,
    'a fixed string with no quote or line break',
    (sep) => sep !== SPACES && !sep.includes('"'),
  ),
  lineSep: oneOf('\n', '\r\n'),
  escape: oneOf('"', '\\'),
  quoteAll: flag,
  nullValue: text,
  escapeFormulas: flag,
};

/** Text that a reader could split, trim or skip, whichever separator it detects. */
const NEEDS_QUOTES = /^$|^[\0- '#\ufeff]|[\0- ]$|[",;|\t\r\n]/;
/** A name that a reader could take for a value or a title unless it is quoted. */
const NAME_NEEDS_QUOTES = /^[^\p{L}_]|^(true|false|nan|inf|infinity)$|^sep=|\s$/iu;

/** ISO 8601 in UTC, with the microseconds that a timestamp may have. */
function timestampText(milliseconds: number): string {
  const whole = Math.floor(milliseconds);
  const micros = Math.min(999, Math.round((milliseconds - whole) * 1000));
  const iso = new Date(whole).toISOString();
  return micros === 0 ? iso : `${iso.slice(0, -1)}${String(micros).padStart(3, '0')}Z`;
}

function checkFlat({ fields }: Table): void {
  const nested = fields.find(({ type }) => !isScalar(type));
  if (!nested) return;
  const reason = `CSV holds no ${nested.type}. Drop the column, or write JSON Lines, LIBSVM or Parquet.`;
  throw new CinderError('UNSUPPORTED', reason, { column: nested.name });
}

/** The text of `writeCsv` in chunks. */
export function* csvChunks(table: Table, options?: WriteCsvOptions): Generator<string> {
  const {
    header = true,
    sep = ',',
    lineSep = '\n',
    escape = '"',
    quoteAll,
    nullValue = '',
    escapeFormulas = true,
  } = checkOptions(options, RULES);
  checkFlat(table);
  if (table.columns.length === 0) return;
  const escaped = escape === '"' ? /"/g : /["\\]/g;
  const quoted = (cell: string): string => `"${cell.replace(escaped, `${escape}$&`)}"`;
  // A separator of several characters could also form across a cell's edge.
  const meetsSep = (cell: string): boolean => cell.includes(sep[0]);
  const valueCell = (cell: string): string => (quoteAll || meetsSep(cell) ? quoted(cell) : cell);
  const textCell = (cell: string, forceQuotes = false): string => {
    const safe = escapeFormulas ? escapeFormula(cell) : cell;
    // In a lone column, nothing shows that spaces do not separate cells.
    const looksSplit = table.columns.length === 1 && safe.includes(' ');
    return forceQuotes || looksSplit || NEEDS_QUOTES.test(safe) ? quoted(safe) : valueCell(safe);
  };
  const nullCell =
    nullValue !== '' && (NEEDS_QUOTES.test(nullValue) || meetsSep(nullValue)) ? quoted(nullValue) : nullValue;

  const writerOf = (column: Column, position: number): ((row: number) => string) => {
    const asDecimal = decimalWriter(table.fields[position]);
    if (asDecimal)
      return (row) =>
        valueCell(asDecimal(column.valueAt(row)) ?? formatCell(column.valueAt(row), column.type));
    if (column.type === 'timestamp')
      return (row) => valueCell(timestampText((column as NumberColumn).values[row]));
    if (column.type !== 'string') return (row) => valueCell(formatCell(column.valueAt(row), column.type));
    const strings = (column as StringColumn).strings();
    return (row) => textCell(strings[row]!);
  };
  const { columns } = table;
  const writers = columns.map(writerOf);
  // A row of nulls would be dropped as empty. A quoted empty cell keeps it, and is null unless it is text.
  const quotedColumn = Math.max(
    0,
    columns.findIndex(({ type }) => type !== 'string'),
  );
  const emptyLine = sep.repeat(columns.length - 1);
  const keptLine = columns.map((_, i) => (i === quotedColumn ? '""' : '')).join(sep);

  // `lineChunks` adds the LF.
  const ending = lineSep.slice(0, -1);

  if (header)
    yield `${table.names.map((name) => textCell(name, NAME_NEEDS_QUOTES.test(name))).join(sep)}${lineSep}`;
  yield* lineChunks(table.rowCount, (row) => {
    const line = columns.map((column, i) => (column.isNull(row) ? nullCell : writers[i](row))).join(sep);
    return (line === emptyLine ? keptLine : line) + ending;
  });
}

/** A table as CSV text, with a header and doubled quotes. */
export function writeCsv(frame: DataFrame, options?: WriteCsvOptions): string {
  return within({ source: 'writeCsv' }, () => joinChunks(csvChunks(tableOf(frame), options)));
}
