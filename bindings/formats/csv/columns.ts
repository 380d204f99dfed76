// Gives each column its type: the schema's, or the narrowest that holds every cell.
import type { Column } from '../../data/column.js';
import type { ScalarType } from '../../data/types.js';
import { CinderError, within } from '../../errors/cinder-error.js';
import { quote } from '../../errors/wording.js';
import { Kind, maskOf } from '../../wasm/csv-cells.js';
import { type TextCells, TextSink, type ValueCells } from '../../wasm/csv-sinks.js';
import { DateColumns } from './date-columns.js';
import { decimalMarks, hasMarks, type Mark } from './decimal-marks.js';
import type { Layout } from './layout.js';
import { isLenient } from './malformed.js';
import {
  type Converted,
  hasThousands,
  holdsNumbers,
  inferValueType,
  needsText,
  valueColumn,
  type ValueType,
} from './number-columns.js';
import type { Settings } from './options.js';
import type { Reading, Rows } from './rows.js';
import { nullsInText } from './spelling.js';
import { textColumn } from './text-columns.js';

export interface Columns {
  readonly columns: readonly Column[];
  readonly rowCount: number;
  /** The rows that are ragged or have a cell of the wrong type, in no order. */
  readonly malformed: readonly number[];
  /** The kinds of cell in the columns that are not text. */
  readonly typedKinds: number;
  /** The decimal mark, if one holds for the whole file. */
  readonly decimal: Mark | undefined;
  readonly thousands: boolean;
}

/** A column whose cells were read as numbers or booleans. */
interface Values {
  readonly cells: ValueCells;
  readonly type: ValueType;
  readonly mark: Mark | undefined;
}

const isDate = (type?: ScalarType): type is 'date' | 'timestamp' => type === 'date' || type === 'timestamp';
const readingOf = (type?: ScalarType): Reading =>
  !type ? 'guess' : type === 'string' || isDate(type) ? 'text' : 'values';

function wrongType(rows: Rows, row: number, position: number, column: string, type: string): CinderError {
  const { line, text } = rows.find(row, position);
  const reason =
    `${quote(text)} is not a value of the column's type, ${type}. Change the schema, pass nullValue, decimal or dateFormat, ` +
    'or pass mode: "PERMISSIVE" to make such cells null.';
  return new CinderError('MALFORMED_INPUT', reason, { column, line });
}

export function readColumns(rows: Rows, { names, dialect }: Layout, settings: Settings): Columns {
  const dates = new DateColumns(settings);
  const wanted = names.map(
    (_, i) => settings.schema?.[i][1] ?? (settings.inferSchema === false ? 'string' : undefined),
  );
  const { cells, rowCount, ragged } = rows.gather(wanted.map(readingOf));

  const numberKinds = cells.map((each, i) =>
    each && 'values' in each && (wanted[i] || holdsNumbers(each.seen)) ? each.seen : 0,
  );
  const marks = settings.decimal ? names.map(() => settings.decimal) : decimalMarks(numberKinds, dialect.sep);
  const values = cells.map((each, i): Values | undefined => {
    if (!(each && 'values' in each)) return undefined;
    const type = (wanted[i] as ValueType | undefined) ?? inferValueType(each, marks[i], settings);
    return type && { cells: each, type, mark: marks[i] };
  });

  // A column that turned out not to be numbers is read again, as text.
  const known = cells.map((each) =>
    each && 'bytes' in each
      ? each
      : each?.seen === maskOf(Kind.empty)
        ? new TextSink(rowCount, rowCount).finish()
        : undefined,
  );
  const again = values.map((each, i): Reading =>
    (each ? needsText(each.cells, each.type) : !known[i]) ? 'text' : 'skip',
  );
  const reread = again.includes('text') ? rows.gather(again).cells : [];
  const texts = known.map((each, i) => each ?? (reread[i] as TextCells | undefined));

  const typed = names.map((column, i): Converted | undefined => {
    const [value, text, type] = [values[i], texts[i], wanted[i]];
    if (isDate(type)) return within({ column }, () => dates.convert(text!, type));
    if (!value) return type ? undefined : dates.infer(text!);
    const converted = valueColumn(
      value.cells,
      value.type,
      value.mark,
      needsText(value.cells, value.type) ? textColumn(text!, 0).strings() : undefined,
    );
    // Whole numbers beyond 64 bits stay text, which keeps their digits.
    return type || converted.misfits.length === 0 ? converted : undefined;
  });
  typed.forEach((each, i) => {
    if (each?.misfits.length && !isLenient(settings))
      throw wrongType(rows, each.misfits[0], i, names[i], each.column.type);
  });

  const typedKinds = typed.reduce(
    (kinds, each, i) => (each ? kinds | (values[i]?.cells ?? texts[i]!).seen : kinds),
    0,
  );
  const marksInUse = new Set(marks.filter((_, i) => hasMarks(numberKinds[i])));
  return {
    columns: typed.map(
      (each, i) => each?.column ?? textColumn(texts[i]!, nullsInText(settings, typedKinds), settings),
    ),
    rowCount,
    malformed: ragged.concat(typed.flatMap((each) => each?.misfits ?? [])),
    typedKinds,
    decimal: marksInUse.size === 1 ? [...marksInUse][0] : undefined,
    thousands: values.some((each) => each && hasThousands(each.cells.seen, each.mark)),
  };
}
