import { CinderError, within } from '../../base/cinder-error.js';
import { buildColumn } from '../../columns/build-column.js';
import { castColumn } from '../../columns/cast.js';
import { Table } from '../../columns/table.js';
import { shownType, UNSHOWN, widensTo } from '../../columns/widening.js';
import { type DataType, elementType, isArrayType, isNumeric } from '../../types/data-type.js';
import type { Field } from '../../types/field.js';
import type { Batch } from './batch-reader.js';

/** A column that a batch has given another field, or is the first to have. */
export interface Change {
  readonly from: Field | undefined;
  readonly to: Field;
  /** Whether it had held nothing but nulls. */
  readonly wasBlank: boolean;
}

/** The type that a reader would have given to values of both types. Text is no answer: 1.50 would become "1.5". */
export function widerType(first: DataType, second: DataType): DataType | undefined {
  if (widensTo(first, second)) return second;
  if (widensTo(second, first)) return first;
  if (isArrayType(first) && isArrayType(second)) {
    const item = widerType(elementType(first), elementType(second));
    return item && `array<${item}>`;
  }
  if ([first, second].sort().join() === 'array<double>,vector') return 'vector';
  return isNumeric(first) && isNumeric(second) ? 'double' : undefined;
}

export function typeChanged(from: DataType, { name, type }: Field, row: number, advice = ''): CinderError {
  const remedy = widerType(from, type) ?? 'string';
  const reason = `The batch that starts here has it as ${type}, but earlier rows were taken as ${from}. Give it one type throughout: pass types: { ${JSON.stringify(name)}: "${remedy}" } to the CSV reader, or a schema to whatever else makes the batches.`;
  return new CinderError('WRONG_TYPE', reason + advice, { column: name, row });
}

/** The columns of a stream, as one table of the rows so far would have them. */
export class StreamSchema {
  /** The columns that have held only nulls, and so have whichever type their maker falls back on. */
  readonly blank = new Set<string>();
  private readonly fields = new Map<string, Field>();
  /** What is wrong with a column matters only if it is read. */
  private readonly faults = new Map<string, CinderError>();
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

  /** Takes in a batch's types. */
  note({ table, firstRow }: Batch): Change[] {
    return table.names.flatMap((name) => {
      const [from, found] = [this.fields.get(name), table.field(name)];
      const [wasBlank, showsNothing] = [
        this.blank.has(name),
        shownType(table.column(name)).includes(UNSHOWN),
      ];
      if (from && showsNothing) return [];
      if (!from) this.starts.set(name, firstRow);
      if (showsNothing) this.blank.add(name);
      else this.blank.delete(name);
      const to = from && !wasBlank ? this.merge(from, found, firstRow) : found;
      this.fields.set(name, to);
      return from === to ? [] : { from, to, wasBlank };
    });
  }

  /** Throws if one of these columns has had two types that no one type holds. */
  check(fields: readonly Field[]): void {
    for (const { name } of fields) if (this.faults.has(name)) throw this.faults.get(name);
  }

  /** These columns of a batch, with these types. An error's row is counted within the batch. */
  conform({ table, firstRow, isRows }: Batch, fields: readonly Field[]): Table {
    const columns = fields.map(({ name, type }) => {
      if (table.has(name)) return within({ column: name }, () => castColumn(table.column(name), type));
      if (isRows || table.rowCount === 0 || firstRow < this.starts.get(name)!)
        return buildColumn(type, new Array<null>(table.rowCount).fill(null));
      const reason =
        'The batch that starts here lacks this column, which earlier ones have. Make every batch with one schema.';
      throw new CinderError('MISSING_COLUMN', reason, { column: name, row: 0 });
    });
    return new Table(fields, columns, table.rowCount);
  }

  private merge(from: Field, found: Field, row: number): Field {
    const type = widerType(from.type, found.type);
    if (!type && !this.faults.has(from.name)) this.faults.set(from.name, typeChanged(from.type, found, row));
    return !type || type === from.type ? from : { ...found, type };
  }
}
