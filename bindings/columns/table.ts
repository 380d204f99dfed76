import { CinderError, quote } from '../base/errors.js';
import { checkColumnCount } from '../base/limits.js';
import { check, text } from '../base/validation.js';
import { type Field, missingColumn, withChanges } from '../types/field.js';
import type { Column } from './column.js';
import { VectorColumn } from './vector-column.js';

/** A column that has no ML attributes, and where its type came from. */
export type NamedColumn = readonly [name: string, Column, Pick<Field, 'logicalType' | 'isInferred'>?];

function fieldOf([name, { type }, { logicalType, isInferred } = {}]: NamedColumn): Field {
  return { name, type, logicalType, isInferred };
}

/** Columns of one length with their fields: what a DataFrame holds, and what its verbs work on. */
export class Table {
  private readonly positions = new Map<string, number>();

  constructor(
    readonly fields: readonly Field[],
    readonly columns: readonly Column[],
    readonly rowCount: number,
  ) {
    checkColumnCount(fields.length);
    fields.forEach(({ name }, position) => {
      if (this.positions.has(name)) {
        throw new CinderError('DUPLICATE_COLUMN', `Two columns would be called ${quote(name)}. Rename one.`);
      }
      this.positions.set(name, position);
    });
  }

  static of(named: readonly NamedColumn[], rowCount = named[0]?.[1].length ?? 0): Table {
    const fields = named.map(fieldOf);
    const columns = named.map(([, column]) => column);
    return new Table(fields, columns, rowCount);
  }

  get names(): string[] {
    return this.fields.map((field) => field.name);
  }

  has(name: string): boolean {
    return this.positions.has(name);
  }

  /** Throws if there is no such column. */
  positionOf(name: string): number {
    const position = this.positions.get(name);
    if (position === undefined) throw missingColumn(check('A column name', name, text), this.names);
    return position;
  }

  column(name: string): Column {
    return this.columns[this.positionOf(name)];
  }

  /** A column's field, with the size of its first vector looked up. */
  field(name: string): Field {
    const position = this.positionOf(name);
    const column = this.columns[position];
    const field = this.fields[position];
    return column instanceof VectorColumn ? withChanges(field, { firstSize: column.firstSize() }) : field;
  }

  select(names: readonly string[]): Table {
    const positions = names.map((name) => this.positionOf(name));
    const pick = <T>(items: readonly T[]): T[] => positions.map((position) => items[position]);
    return new Table(pick(this.fields), pick(this.columns), this.rowCount);
  }

  /** Each column takes the place of the one of its name, without that one's attributes, or else goes last. */
  withColumns(named: readonly NamedColumn[]): Table {
    const [fields, columns] = [[...this.fields], [...this.columns]];
    for (const each of named) {
      const position = this.positions.get(each[0]) ?? fields.length;
      fields[position] = fieldOf(each);
      columns[position] = each[1];
    }
    return new Table(fields, columns, this.rowCount);
  }

  /** `take` for ascending rows, which copies nothing if they are all there. */
  keep(rows: Uint32Array): Table {
    return rows.length === this.rowCount ? this : this.take(rows);
  }

  take(rows: Uint32Array): Table {
    const columns = this.columns.map((column) => column.take(rows));
    return new Table(this.fields, columns, rows.length);
  }

  slice(start: number, end: number): Table {
    const columns = this.columns.map((column) => column.slice(start, end));
    return new Table(this.fields, columns, end - start);
  }

  /** This table followed by others whose columns have the same types, in the same order. */
  concat(others: readonly Table[]): Table {
    if (others.length === 0) return this;
    const columns = this.columns.map((column, position) =>
      column.concat(others.map((other) => other.columns[position])),
    );
    const rowCount = others.reduce((rows, other) => rows + other.rowCount, this.rowCount);
    return new Table(this.fields, columns, rowCount);
  }
}
