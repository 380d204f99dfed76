// Gives each column its type: the schema's, or the narrowest that holds every cell.
import { CinderError, quote, within } from '../../base/errors.js';
import { lazy } from '../../base/lazy.js';
import type { Column } from '../../columns/column.js';
import { StringColumn } from '../../columns/string-column.js';
import type { ScalarType } from '../../types/data-type.js';
import { type Field, missingColumn } from '../../types/field.js';
import { Kind, maskOf } from '../../wasm/csv-cells.js';
import { TextBuilder, type TextCells } from './builders.js';
import { type DateCandidates, DateColumns, type Dates } from './date-columns.js';
import { roundedColumn } from './decimal-columns.js';
import { type DecimalMark, decimalMarks, hasMarks } from './decimal-marks.js';
import { unescapeFormula } from './formulas.js';
import { dropsFirst, isLenient } from './malformed.js';
import {
  type Converted,
  hasThousands,
  holdsNumbers,
  inferValueType,
  keepingSigns,
  needsText,
  valueColumn,
  type ValueType,
} from './number-columns.js';
import type { Settings } from './options.js';
import type { ReadMode, Rows } from './rows.js';
import { MISSING, nullsInText, validityOf } from './value-format.js';

/** The state of a column's type inference. A stream carries it from one batch to the next. */
export interface TypeStats {
  /** Absent while every cell could be a missing value. */
  readonly type?: ScalarType;
  /** The kinds of its cells. */
  readonly seen: number;
  /** The kinds that could be missing values, but were kept as text. */
  readonly kept: number;
  readonly mark?: DecimalMark;
  readonly dates?: DateCandidates;
  /** Whether a whole number has more than 64 bits. */
  readonly overflows?: boolean;
}

export interface Columns {
  readonly typeStats: readonly TypeStats[];
  readonly columns: readonly Column[];
  /** The field of each column whose type is not inferred. */
  readonly declared: readonly (Field | undefined)[];
  readonly rowCount: number;
  /** The rows that are ragged or have a cell of the wrong type, in no order. */
  readonly malformed: readonly number[];
  /** The kinds of cell in the columns that are not text. */
  readonly typedKinds: number;
  /** The decimal mark, if one holds for the whole file. */
  readonly decimal: DecimalMark | undefined;
  readonly thousands: boolean;
}

const TEXT = maskOf(Kind.text);

const isDate = (type?: ScalarType): type is 'date' | 'timestamp' => type === 'date' || type === 'timestamp';
const readModeOf = (type?: ScalarType): ReadMode =>
  !type ? 'infer' : type === 'string' || isDate(type) ? 'text' : 'values';

function wrongType(rows: Rows, row: number, position: number, { type, logicalType }: Field): CinderError {
  const { line, text } = rows.find(row, position);
  const reason =
    `${quote(text)} is not a value of the column's type, ${logicalType ?? type}. Change the type, pass nullValue, decimal or dateFormat, ` +
    'or pass mode: "PERMISSIVE" to make such cells null.';
  return new CinderError('MALFORMED_INPUT', reason, { column: rows.layout.names[position], line });
}

/** The cells as written, still in UTF-8 unless an option changes some. The kinds in `nulls` are null. */
function textColumn(
  cells: TextCells,
  nulls: number,
  { emptyValue, escapeFormulas }: Settings = {},
): StringColumn {
  const { bytes, offsets, kinds } = cells;
  const column = StringColumn.fromUtf8({ bytes, offsets }, validityOf(kinds, cells.seen, nulls));
  if (!emptyValue && !escapeFormulas) return column;
  return StringColumn.fromStrings(
    column.strings().map((text, row) => {
      if (emptyValue && kinds[row] === Kind.quotedEmpty) return emptyValue;
      return escapeFormulas && text ? unescapeFormula(text) : text;
    }),
  );
}

function declaredFields(
  names: readonly string[],
  { schema, types, inferSchema }: Settings,
): (Field | undefined)[] {
  const known = new Set(names);
  for (const name of types?.keys() ?? []) if (!known.has(name)) throw missingColumn(name, names);
  return names.map(
    (name, i) =>
      types?.get(name) ?? schema?.[i] ?? (inferSchema === false ? { name, type: 'string' } : undefined),
  );
}

function columnsOf(rows: Rows, earlierStats?: readonly TypeStats[]): Columns {
  const { settings, layout } = rows;
  const { names } = layout;
  const earlier = earlierStats ?? names.map((): TypeStats => ({ seen: 0, kept: 0 }));
  const dateColumns = new DateColumns(settings);
  const declared = declaredFields(names, settings);
  const wanted = declared.map((field) => field?.type as ScalarType | undefined);
  const { valueCells, textCells, rowCount, ragged } = rows.gather(
    wanted.map((type, i) => readModeOf(type ?? (earlier[i].seen & TEXT ? 'string' : undefined))),
  );
  const seen = valueCells.map(
    (each, i) => earlier[i].seen | (each?.seen ?? (textCells[i]?.seen ?? 0) | TEXT),
  );

  const numberKinds = valueCells.map((each, i) =>
    each && (wanted[i] || holdsNumbers(seen[i])) ? seen[i] : 0,
  );
  const marks = settings.decimal
    ? names.map(() => settings.decimal)
    : decimalMarks(numberKinds, layout.dialect.sep);
  const valueTypes = valueCells.map((each, i): ValueType | undefined => {
    if (!each) return undefined;
    let type =
      (wanted[i] as ValueType | undefined) ?? inferValueType({ ...each, seen: seen[i] }, marks[i], settings);
    if (type === 'int' && earlier[i].type === 'bigint') type = 'bigint';
    if (earlier[i].overflows && type !== 'double') return undefined;
    return type;
  });

  // The text of an empty column is known without reading it.
  valueCells.forEach((each, i) => {
    if (each?.seen === maskOf(Kind.empty)) textCells[i] = new TextBuilder(rowCount, rowCount).finish();
  });
  // A column that turned out not to be numbers is read again, as text.
  const again = valueTypes.map((type, i): ReadMode =>
    (type ? needsText(valueCells[i]!, type) : !textCells[i]) ? 'text' : 'skip',
  );
  const reread = again.includes('text') ? rows.gather(again).textCells : [];
  const texts = textCells.map((each, i) => each ?? reread[i]);

  const dates = names.map((column, i): Dates | undefined => {
    const [type, before] = [wanted[i], earlier[i]];
    if (isDate(type)) return within({ column }, () => dateColumns.convert(texts[i]!, type, before.dates));
    if (type || valueTypes[i] || (before.type && !before.dates)) return undefined;
    return dateColumns.infer(texts[i]!, before.dates);
  });
  const decimalTexts = lazy(() =>
    rows
      .gather(declared.map((field) => (field?.logicalType ? 'text' : 'skip')))
      .textCells.map((each) => each && textColumn(each, 0)),
  );
  const typed = valueTypes.map((type, i): Converted | undefined => {
    if (!type) return dates[i]?.converted;
    const written = needsText(valueCells[i]!, type) ? textColumn(texts[i]!, 0).strings() : undefined;
    const converted = valueColumn(valueCells[i]!, type, marks[i], written);
    const decimal = declared[i]?.logicalType;
    if (decimal) {
      const textAt = (row: number): string => decimalTexts()[i]!.valueAt(row);
      return roundedColumn(converted, decimal, valueCells[i]!.kinds, marks[i], textAt);
    }
    if (wanted[i]) return converted;
    // Whole numbers beyond 64 bits stay text, which keeps their digits.
    if (converted.invalidRows.length > 0) return undefined;
    return { column: keepingSigns(converted.column, valueCells[i]!), invalidRows: [] };
  });
  typed.forEach((each, i) => {
    if (each?.invalidRows.length && !isLenient(settings))
      throw wrongType(rows, each.invalidRows[0], i, declared[i]!);
  });

  const typedKinds = typed.reduce((kinds, each, i) => (each ? kinds | seen[i] : kinds), 0);
  const nulls = nullsInText(settings, typedKinds);
  const columns = typed.map((each, i) => each?.column ?? textColumn(texts[i]!, nulls, settings));
  const marksInUse = new Set(marks.filter((_, i) => hasMarks(numberKinds[i])));
  return {
    columns,
    declared,
    typeStats: earlier.map((before, i) => ({
      type:
        typed[i] || wanted[i] || before.type || texts[i]!.seen & TEXT
          ? (columns[i].type as ScalarType)
          : undefined,
      seen: seen[i],
      kept: typed[i] ? 0 : (before.kept | texts[i]!.seen) & MISSING & ~nulls,
      mark: marks[i],
      dates: dates[i] && { type: dates[i].type, groups: dates[i].groups },
      overflows: before.overflows || (valueTypes[i] && !typed[i]),
    })),
    rowCount,
    malformed: ragged.concat(typed.flatMap((each) => each?.invalidRows ?? [])),
    typedKinds,
    decimal: marksInUse.size === 1 ? [...marksInUse][0] : undefined,
    thousands: valueTypes.some((type, i) => type && hasThousands(valueCells[i]!.seen, marks[i])),
  };
}

/** The columns of some rows, with the types that they have along with the earlier rows of their file. */
export function readColumns(rows: Rows, earlier?: readonly TypeStats[]): Columns {
  const content = columnsOf(rows, earlier);
  const { malformed, declared, rowCount } = content;
  if (malformed.length === 0 || !dropsFirst(rows.settings) || !declared.includes(undefined)) return content;
  // A cell that is not of its declared type drops a row whose other cells have already had their say.
  rows.drop(malformed, rowCount);
  return columnsOf(rows, earlier);
}
