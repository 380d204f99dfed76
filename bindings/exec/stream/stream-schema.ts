import { CinderError, within } from '../../base/errors.js';
import { buildColumn } from '../../columns/build-column.js';
import { observedType, widenColumn } from '../../columns/cast.js';
import type { Column } from '../../columns/column.js';
import type { NumberColumn } from '../../columns/number-column.js';
import { Table } from '../../columns/table.js';
import { batchType, inferredType, widensTo } from '../../types/coercion.js';
import { type DataType, isArrayType, NULL_TYPE } from '../../types/data-type.js';
import type { Field } from '../../types/field.js';
import type { Batch } from './batch-reader.js';

/** A column that a batch has given another field, or is the first to have. */
export interface TypeChange {
  readonly from: Field | undefined;
  readonly to: Field;
  /** Whether it had held nothing but nulls. */
  readonly wasAllNull: boolean;
}

export const LOOK_AHEAD_ADVICE = ' Or call transformStream(() => batches), which can look ahead.';

export function typeChanged(from: DataType, { name, type }: Field, row: number, advice = ''): CinderError {
  const remedy = batchType(from, type) ?? 'string';
  const reason = `The batch that starts here has it as ${type}, but earlier rows were taken as ${from}. Give it one type throughout: pass types: { ${JSON.stringify(name)}: "${remedy}" } to the CSV reader, or a schema to whatever else makes the batches.`;
  return new CinderError('WRONG_TYPE', reason + advice, { column: name, row });
}

function firstValue(column: Column): Column {
  const row = column.validity?.indexOf(1) ?? 0;
  return column.take(Uint32Array.from(row >= 0 && row < column.length ? [row] : []));
}

const isWhole = ({ values }: NumberColumn): boolean => values.every((value) => Number.isSafeInteger(value));

/** A reader ends with an empty batch where only rows that it dropped have shown a column's wider type. */
export const widensWithoutRows = ({ rowCount }: Table, from: Field, to: Field): boolean =>
  rowCount === 0 && Boolean(to.isInferred) && to.type !== from.type && widensTo(from.type, to.type);

/** The columns of a stream, as one table of the rows so far would have them. */
export class StreamSchema {
  /** The columns that have held only nulls, and so have whichever type their maker falls back on. */
  readonly allNull = new Set<string>();
  private readonly fields = new Map<string, Field>();
  /** The first value of each column, or none. */
  private readonly samples = new Map<string, Column>();
  /** The columns that have held a double that is not a whole JS number. */
  private readonly fractional = new Set<string>();
  /** What is wrong with a column matters only if it is read. */
  private readonly conflicts = new Map<string, CinderError>();
  /** The row at which each column first appears. Before that, it is null. */
  private readonly starts = new Map<string, number>();

  get names(): string[] {
    return [...this.fields.keys()];
  }

  has(name: string): boolean {
    return this.fields.has(name);
  }

  field(name: string): Field {
    return this.fields.get(name)!;
  }

  sample(name: string): Column {
    return this.samples.get(name)!;
  }

  /** Takes in a batch's types. */
  update({ table, firstRow, isRows }: Batch): TypeChange[] {
    return table.names.flatMap((name) => {
      const [from, found] = [this.fields.get(name), table.field(name)];
      const column = table.column(name);
      const observed = observedType(column);
      const [wasAllNull, isAllNull] = [this.allNull.has(name), observed.includes(NULL_TYPE)];
      // Empty arrays show more than nulls do.
      const showsArray = wasAllNull && isArrayType(observed) && !isArrayType(from!.type);
      if (from && isAllNull && !showsArray && !widensWithoutRows(table, from, found)) return [];
      if (observed === 'double' && !(isRows && isWhole(column as NumberColumn))) this.fractional.add(name);
      if (!from) this.starts.set(name, firstRow);
      if (!from || wasAllNull) this.samples.set(name, firstValue(column));
      if (!isAllNull) this.allNull.delete(name);
      else if (!from) this.allNull.add(name);
      const to = from && !wasAllNull ? this.#merge(from, found, firstRow) : found;
      this.fields.set(name, to);
      return from === to ? [] : { from, to, wasAllNull };
    });
  }

  /** Throws if one of these columns has had two types that no one type holds. */
  check(fields: readonly Field[]): void {
    for (const { name } of fields) if (this.conflicts.has(name)) throw this.conflicts.get(name);
  }

  /** These columns of a batch, with these types. An error's row is counted within the batch. */
  conform({ table, firstRow, isRows }: Batch, fields: readonly Field[]): Table {
    const columns = fields.map(({ name, type }) => {
      if (table.has(name)) return within({ column: name }, () => widenColumn(table.column(name), type));
      if (isRows || table.rowCount === 0 || firstRow < this.starts.get(name)!)
        return buildColumn(type, new Array<null>(table.rowCount).fill(null));
      const reason =
        'The batch that starts here lacks this column, which earlier ones have. Make every batch with one schema.';
      throw new CinderError('MISSING_COLUMN', reason, { column: name, row: 0 });
    });
    return new Table(fields, columns, table.rowCount);
  }

  #merge(from: Field, found: Field, row: number): Field {
    // A bigint's small cells are plain numbers, so row objects with one of each kind make a bigint column.
    const asRows = this.fractional.has(from.name) ? undefined : inferredType(from.type, found.type);
    const type = (asRows ?? batchType(from.type, found.type)) as DataType | undefined;
    if (!type && !this.conflicts.has(from.name))
      this.conflicts.set(from.name, typeChanged(from.type, found, row));
    return !type || type === from.type ? from : { ...found, type };
  }
}
