import { within } from '../../base/errors.js';
import { checkOptions, flag, type Kept, oneOf, type Rule, text } from '../../base/validation.js';
import type { Table } from '../../columns/table.js';
import { DataFrame } from '../../frame/data-frame.js';
import type { Field } from '../../types/field.js';
import { checkSchema, type Schema } from '../../types/schema.js';
import { inferredTable } from '../inferred-table.js';
import { toUtf8 } from '../text/encoding.js';
import { inferredColumns } from './columns.js';
import type { Reject } from './convert.js';
import { declaredColumns, memberFilterFor, withDeclared } from './declared.js';
import { type Records, recordsIn, withoutMalformed } from './records.js';
import type { MemberFilter, TypeStats } from './values.js';

export interface ReadJsonLinesOptions {
  /** The columns to read, in order, with their types. `a.b` is the member `b` of the object `a`. */
  schema?: Schema;
  /** The types of some columns, which are there even if no record has them. The others are inferred. */
  types?: Schema;
  /** Whether a column of ISO dates and times becomes a timestamp. Without it, such a column is text. */
  inferTimestamp?: boolean;
  /** `FAILFAST` unless given. `DROPMALFORMED` skips each line that is not a JSON record, or has a value of the wrong type. */
  mode?: 'FAILFAST' | 'DROPMALFORMED';
  /** Spark needs this for records that span lines. Here it only keeps `DROPMALFORMED` from cutting them up. */
  multiLine?: boolean;
  /** The encoding of bytes. It is detected unless given. */
  encoding?: string;
}

const schemaRule: Rule<Field[]> = { expected: 'a schema', read: checkSchema };
const RULES = {
  schema: schemaRule,
  types: schemaRule,
  inferTimestamp: flag,
  mode: oneOf('FAILFAST', 'DROPMALFORMED'),
  multiLine: flag,
  encoding: text,
};

export type Settings = { [K in keyof typeof RULES]?: Kept<(typeof RULES)[K]> } & {
  readonly accepts: MemberFilter;
  readonly dropsLines: boolean;
};

export function checkJsonOptions(options: unknown): Settings {
  const given = checkOptions(options, RULES);
  return {
    ...given,
    accepts: memberFilterFor(given.schema),
    dropsLines: given.mode === 'DROPMALFORMED' && !given.multiLine,
  };
}

function tableOfRecords(
  { records, rows }: Records,
  { schema, types = [], inferTimestamp = false }: Settings,
  reject?: Reject,
): Table {
  const columns = schema
    ? declaredColumns(records, rows, schema, reject)
    : inferredColumns(records, rows, inferTimestamp);
  const named = withDeclared(columns, declaredColumns(records, rows, types, reject));
  return inferredTable(named, rows, [...(schema ?? []), ...types]);
}

/** The table and the records that make it. Those that are dropped for a value of the wrong type have no say in it. */
export function keptRecords(
  found: Records,
  settings: Settings,
  earlier?: Map<string, TypeStats>,
): Records & { table: Table } {
  const faults: number[] = [];
  const table = tableOfRecords(
    found,
    settings,
    settings.dropsLines ? (_, start) => faults.push(start) : undefined,
  );
  if (faults.length === 0) return { ...found, table };
  const kept = recordsIn(
    found.records.bytes,
    settings.accepts,
    earlier,
    faults.sort((a, b) => a - b),
  );
  return { ...kept, table: tableOfRecords(kept, settings) };
}

/** Lines are dropped only from text that fails as a whole, and never all of them: its records may span lines. */
function validRecordsIn(bytes: Uint8Array, accepts: MemberFilter): Records {
  try {
    return recordsIn(bytes, accepts);
  } catch (error) {
    const valid = recordsIn(withoutMalformed(bytes), accepts);
    if (valid.rows === 0) throw error;
    return valid;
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
    const settings = checkJsonOptions(options);
    const { bytes } = toUtf8(input, settings.encoding);
    const records = (settings.dropsLines ? validRecordsIn : recordsIn)(bytes, settings.accepts);
    return new DataFrame(keptRecords(records, settings).table);
  });
}
