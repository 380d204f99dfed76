import { CinderError, quote } from '../../base/errors.js';
import {
  checkOptions,
  flag,
  integerIn,
  listOf,
  oneOf,
  type Rule,
  text,
  where,
} from '../../base/validation.js';
import { isScalar } from '../../types/data-type.js';
import type { Field } from '../../types/field.js';
import { checkSchema, type Schema } from '../../types/schema.js';
import { nonEmptyText } from '../option-rules.js';

/** An option that is given means what it means in Spark. One that is left out is detected. */
export interface CsvOptions {
  /** Whether the first row holds the names. Giving it also stops the search for a title. */
  header?: boolean;
  /** If false, every column is text. If true, `007` is the number 7, as in Spark. */
  inferSchema?: boolean;
  /** The names and types of the columns, by position. */
  schema?: Schema;
  /** The types of some columns, by name. The others are inferred. */
  types?: Schema;
  /** If false, the header must have the names of the schema. */
  enforceSchema?: boolean;
  /** The separator, of any length. `'\\s+'` is any run of spaces and tabs. */
  sep?: string;
  /** Another name for `sep`. */
  delimiter?: string;
  /** The character around a cell that holds separators, or `''` for none. */
  quote?: string;
  /** The character before a quote inside quotes. */
  escape?: string;
  /** The character that starts a line to be skipped. */
  comment?: string;
  /** The one character that ends a line. With `'\r\n'`, LF, CRLF and CR all do. */
  lineSep?: string;
  /** Whether a quoted cell may hold line breaks. */
  multiLine?: boolean;
  /** The encoding of bytes. */
  encoding?: string;
  /** Another name for `encoding`. */
  charset?: string;
  ignoreLeadingWhiteSpace?: boolean;
  ignoreTrailingWhiteSpace?: boolean;
  /** What becomes of a ragged row, or of a cell that is not of the schema's type: an error, nulls, or no row. */
  mode?: 'FAILFAST' | 'PERMISSIVE' | 'DROPMALFORMED';
  /** The spelling of null in every column, or several. */
  nullValue?: string | readonly string[];
  /** What a quoted empty cell of text stands for. */
  emptyValue?: string;
  nanValue?: string;
  positiveInf?: string;
  negativeInf?: string;
  /** A pattern such as `dd/MM/yyyy`. */
  dateFormat?: string;
  /** A pattern such as `dd/MM/yyyy HH:mm`. */
  timestampFormat?: string;
  /** The zone of timestamps that name none. It is UTC unless given. */
  timeZone?: string;
  /** If false, dates are read as timestamps. */
  preferDate?: boolean;
  /** How many lines lie above the table. */
  skipRows?: number;
  /** Whether a row of nothing but separators is dropped. It is, unless this is false. */
  skipEmptyRows?: boolean;
  /** Whether columns at the right with no name and no value are dropped. They are, unless `header` is given. */
  skipEmptyColumns?: boolean;
  /** The decimal mark. */
  decimal?: '.' | ',';
  /** Whether numbers may have separators between their thousands. */
  thousands?: boolean;
  /** If true, the apostrophe that `writeCsv` puts before a formula is taken off again. */
  escapeFormulas?: boolean;
}

/** Checked options, with one name and one form for each. */
export interface Settings extends Omit<
  CsvOptions,
  'schema' | 'types' | 'nullValue' | 'delimiter' | 'charset'
> {
  schema?: Field[];
  types?: Map<string, Field>;
  nullValue?: readonly string[];
  /** A single `nullValue`, which Spark does not take for a column's name either. */
  nullName?: string;
}

const isCharacter = (value: string): boolean => value.length === 1 && value < '\x80';
const character = where(
  text,
  'one ASCII character, or ""',
  (value) => value === '' || (isCharacter(value) && !/[\r\n]/.test(value)),
);
const stringOrList: Rule<string | readonly string[]> = {
  expected: 'a string, or an array of strings',
  read: (value) => text.read(value) ?? listOf(text).read(value),
};

export const separator: Rule<string> = {
  expected: 'a string that is not empty and has no line break',
  // Spark takes a backslash and a t for a tab, since that is what a shell passes.
  read: (value) =>
    typeof value === 'string' && /^[^\r\n]+$/.test(value)
      ? value.replace(/\\[t\\]/g, (pair) => (pair === '\\t' ? '\t' : '\\'))
      : undefined,
};

const scalarSchema: Rule<Field[]> = {
  expected: 'a schema',
  read: (schema) =>
    checkSchema(schema).map((field) => {
      if (isScalar(field.type)) return field;
      const reason = `CSV holds no ${field.type}. Read the column as string, or use Parquet or JSON Lines.`;
      throw new CinderError('UNSUPPORTED', reason, { column: field.name });
    }),
};

const RULES = {
  header: flag,
  inferSchema: flag,
  schema: scalarSchema,
  types: scalarSchema,
  enforceSchema: flag,
  sep: separator,
  delimiter: separator,
  quote: character,
  escape: character,
  comment: character,
  lineSep: where(text, 'one ASCII character, or "\\r\\n"', (value) => value === '\r\n' || isCharacter(value)),
  multiLine: flag,
  encoding: text,
  charset: text,
  ignoreLeadingWhiteSpace: flag,
  ignoreTrailingWhiteSpace: flag,
  mode: oneOf('FAILFAST', 'PERMISSIVE', 'DROPMALFORMED'),
  nullValue: stringOrList,
  emptyValue: text,
  nanValue: nonEmptyText,
  positiveInf: nonEmptyText,
  negativeInf: nonEmptyText,
  dateFormat: nonEmptyText,
  timestampFormat: nonEmptyText,
  timeZone: nonEmptyText,
  preferDate: flag,
  skipRows: integerIn(0),
  skipEmptyRows: flag,
  skipEmptyColumns: flag,
  decimal: oneOf('.', ','),
  thousands: flag,
  escapeFormulas: flag,
} satisfies Record<keyof CsvOptions, Rule<unknown>>;

/** The separator, the quote and the line end must differ. */
function checkDelimiters({ sep = '', quote: quoteMark = '"', escape, lineSep = '\n' }: Settings): void {
  const clash =
    [quoteMark, lineSep].find((mark) => mark && sep.includes(mark)) ??
    [quoteMark, escape].find((mark) => mark === lineSep);
  if (clash === undefined) return;
  const reason = `sep, quote and lineSep must differ, but two have ${quote(clash)}.`;
  throw new CinderError('INVALID_ARGUMENT', reason);
}

export function checkCsvOptions(options: unknown): Settings {
  const { delimiter, charset, types, nullValue, ...rest } = checkOptions(options, RULES);
  const settings = {
    sep: delimiter,
    encoding: charset,
    ...rest,
    ...(typeof nullValue === 'string' ? { nullValue: [nullValue], nullName: nullValue } : { nullValue }),
    types: types && new Map(types.map((field) => [field.name, field])),
  };
  checkDelimiters(settings);
  return settings;
}
