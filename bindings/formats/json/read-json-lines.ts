import { CinderError, within } from '../../errors/cinder-error.js';
import { checkOptions, flag, oneOf, type Rule, text } from '../../errors/rules.js';
import { DataFrame } from '../../frame/data-frame.js';
import { checkSchema, type Schema } from '../../frame/from-rows.js';
import { Table } from '../../frame/table.js';
import { SPACE } from '../../wasm/utf8.js';
import { toUtf8 } from '../encoding.js';
import { forEachLine, lineAt } from '../lines.js';
import { declaredColumns, inferredColumns } from './columns.js';
import { COMMA, OPEN_BRACE, OPEN_BRACKET, Scanner } from './scanner.js';
import { Members } from './values.js';

export interface ReadJsonLinesOptions {
  /** The columns to read, in order, with their types. `a.b` is the member `b` of the object `a`. */
  schema?: Schema;
  /** Whether a column of ISO dates and times becomes a timestamp. Without it, such a column is text. */
  inferTimestamp?: boolean;
  /** `FAILFAST` unless given. `DROPMALFORMED` skips each line that is not a JSON record. */
  mode?: 'FAILFAST' | 'DROPMALFORMED';
  /** Spark needs this for records that span lines. Here it only keeps `DROPMALFORMED` from cutting them up. */
  multiLine?: boolean;
  /** The encoding of bytes. It is detected unless given. */
  encoding?: string;
}

interface Records {
  records: Members;
  rows: number;
}

const schemaRule: Rule<ReturnType<typeof checkSchema>> = { expected: 'a schema', read: checkSchema };
const RULES = {
  schema: schemaRule,
  inferTimestamp: flag,
  mode: oneOf('FAILFAST', 'DROPMALFORMED'),
  multiLine: flag,
  encoding: text,
};

/** Calls `pass` at each record, which must pass over it. Records stand alone or in arrays. */
function forEachRecord(scanner: Scanner, pass: () => void): void {
  const { bytes } = scanner;
  let recordStart: number | undefined;
  const record = (): void => {
    if (scanner.peekRecord() !== OPEN_BRACE) throw scanner.expected('a record such as {"age": 30}');
    recordStart = scanner.at;
    pass();
    recordStart = undefined;
  };
  try {
    for (let first; (first = scanner.peekRecord()) !== undefined; scanner.accept(COMMA)) {
      if (first !== OPEN_BRACKET) record();
      else for (let more = scanner.open(); more; more = scanner.next(OPEN_BRACKET)) record();
    }
  } catch (error) {
    if (!(error instanceof CinderError)) throw error;
    // A record that is cut short shows only on the line after it, so the error names where it starts.
    throw error.at({ line: lineAt(bytes, recordStart ?? scanner.at) });
  }
}

/** The text with each malformed line blanked, so that the other lines keep their numbers. */
function withoutMalformed(bytes: Uint8Array): Uint8Array {
  const kept = bytes.slice();
  forEachLine(bytes, (start, end) => {
    const scanner = new Scanner(bytes.subarray(start, end));
    try {
      forEachRecord(scanner, () => scanner.value());
    } catch {
      kept.fill(SPACE, start, end);
    }
  });
  return kept;
}

function recordsIn(bytes: Uint8Array): Records {
  const scanner = new Scanner(bytes);
  const records = new Members();
  let rows = 0;
  forEachRecord(scanner, () => records.add(scanner, rows++));
  return { records, rows };
}

/** Lines are dropped only from text that fails as a whole, and never all of them: its records may span lines. */
function soundRecordsIn(bytes: Uint8Array): Records {
  try {
    return recordsIn(bytes);
  } catch (error) {
    const sound = recordsIn(withoutMalformed(bytes));
    if (sound.rows === 0) throw error;
    return sound;
  }
}

/**
 * A row for each JSON object, whether they come one to a line or in an array. Columns have Spark's types
 * and are in the order of their names. The members of a nested object become columns such as `user.age`.
 */
export function readJsonLines(
  input: string | Uint8Array | ArrayBuffer,
  options?: ReadJsonLinesOptions,
): DataFrame {
  return within({ source: 'readJsonLines' }, () => {
    const { schema, inferTimestamp = false, mode, multiLine, encoding } = checkOptions(options, RULES);
    const { bytes } = toUtf8(input, encoding);
    const { records, rows } =
      mode === 'DROPMALFORMED' && !multiLine ? soundRecordsIn(bytes) : recordsIn(bytes);
    const columns = schema
      ? declaredColumns(records, rows, schema)
      : inferredColumns(records, rows, inferTimestamp);
    return new DataFrame(Table.of(columns, rows));
  });
}
