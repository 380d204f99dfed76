import { CinderError, within } from '../base/cinder-error.js';
import { quote } from '../base/messages.js';
import { asNumbers } from '../columns/bigint-column.js';
import type { Column } from '../columns/column.js';
import type { NumberColumn } from '../columns/number-column.js';
import type { VectorColumn } from '../columns/vector-column.js';
import type { Cell, DataType } from '../types/data-type.js';
import { type Field, missingColumn } from '../types/field.js';
import { toVector } from '../types/vector.js';
import { type Accepted, ANY_TYPE, type Input, NUMERIC, VECTOR } from './accepted.js';
import { type Plan, prune, type Step } from './plan.js';

/** The table or row that a plan is made for. */
export interface Source {
  readonly names: readonly string[];
  has(name: string): boolean;
  /** A row has no types of its own, so it is told what the stage takes and what it was fitted on. */
  field(name: string, usual: DataType, remembered: Field | undefined): Field;
  /** Only a table has its values at hand. */
  column?(name: string): Column;
}

type ColumnOf<F> = 'column' extends keyof F ? NonNullable<F['column']> : Column;
type ValueIn<C> = C extends Column<infer T> ? T : never;
export type ColumnsOf<I extends readonly Input[]> = { -readonly [K in keyof I]: ColumnOf<I[K]> };
type CellsOf<I extends readonly Input[]> = {
  -readonly [K in keyof I]: ValueIn<ColumnOf<I[K]>> | null;
};

/** A step's arithmetic. See `Step` for what the two functions do. */
export interface Work<I extends readonly Input[], Result extends Cell = Cell> {
  cell(cells: CellsOf<I>): Result;
  single?(value: NonNullable<CellsOf<I>[0]>): Result;
  readonly takesLabels?: boolean;
  column?(columns: ColumnsOf<I>): Column | undefined;
}

/** The arithmetic of a step with one input that is never null. */
export interface Mapping<C extends Column> {
  cell(value: ValueIn<C>): Cell;
  column?(column: C): Column | undefined;
}

export function nullValue(row?: number): CinderError {
  const reason =
    'The value is null, which this stage cannot take. Drop or fill such rows first, as dropna and fillna do.';
  return new CinderError('NULL_VALUE', reason, { row });
}

/**
 * Stages describe their work to a planner, which knows the schema but no rows. The one description then
 * runs on whole columns, on batches or on a single row.
 */
export class Planner {
  private readonly steps: Step[] = [];
  private readonly inputs = new Map<string, Field>();
  /** The columns that stages have added or replaced; after `project`, all that there are. */
  private published = new Map<string, Field>();
  private readonly remembered = new Map<string, Field>();
  protected stageName = '';
  private isApart = false;
  /** Whether the source's columns are still part of the result. */
  keepsSource = true;

  constructor(private readonly source: Source) {}

  /** Runs a stage's planning. `fittedOn` gives the types that a row's values are to be taken as. */
  enter<T>(stageName: string, fittedOn: readonly Field[], plan: () => T): T {
    for (const field of fittedOn)
      if (!this.remembered.has(field.name)) this.remembered.set(field.name, field);
    const outer = this.stageName;
    if (!this.isApart) this.stageName = stageName;
    const result = within({ source: this.stageName }, plan);
    this.stageName = outer;
    return result;
  }

  /**
   * Runs another stage's planning as part of this one's. It sees only these fields, each under its key.
   * The columns that it adds are given back, and are not part of the result.
   */
  apart(fields: ReadonlyMap<string, Field>, plan: () => void): Field[] {
    const { published, keepsSource, isApart } = this;
    Object.assign(this, { published: new Map(fields), keepsSource: false, isApart: true });
    plan();
    const added = this.outputs.slice(fields.size);
    Object.assign(this, { published, keepsSource, isApart });
    return added;
  }

  /** The columns that exist at this point, in order. */
  get names(): string[] {
    return [...new Set([...(this.keepsSource ? this.source.names : []), ...this.published.keys()])];
  }

  has(name: string): boolean {
    return this.published.has(name) || (this.keepsSource && this.source.has(name));
  }

  /** A table's own column, unless a stage has replaced it or drops rows. */
  givenColumn(name: string): Column | undefined {
    const isAsGiven = !this.published.has(name) && this.steps.every(({ output }) => output);
    return isAsGiven ? this.source.column?.(name) : undefined;
  }

  /** The column of this name, which must exist and be of an accepted type. */
  input<C extends Column>(name: string, accepted: Accepted<C>): Input<C> {
    if (!this.has(name)) throw missingColumn(name, this.names);
    let field = this.published.get(name) ?? this.inputs.get(name);
    if (!field) {
      const remembered = this.remembered.get(name);
      const found = this.source.field(name, accepted.usual, remembered);
      // A table with no vector to look at is planned for the size that training saw.
      const firstSize = found.type === 'vector' ? (found.firstSize ?? remembered?.firstSize) : undefined;
      field = { ...found, firstSize };
      this.inputs.set(name, field);
    }
    if (accepted.includes(field.type)) return field;
    throw new CinderError('WRONG_TYPE', `It must be ${accepted.expected}, but its type is ${field.type}.`, {
      column: name,
    });
  }

  /** A numeric column, given by name or field, with plain numbers for cells: a bigint is cast to double. */
  numbers(column: string | Field): Input<NumberColumn> {
    const field = typeof column === 'string' ? this.input(column, NUMERIC) : column;
    if (field.type !== 'bigint') return field;
    return this.derive(
      [field],
      { ...field, type: 'double' },
      {
        cell: ([value]) => (value === null ? null : Number(value)),
        column: ([values]) => asNumbers(values),
      },
    );
  }

  /** A vector column, given by name or field. Arrays of numbers are taken as dense vectors. */
  vectors(column: string | Field): Input<VectorColumn> {
    const field = typeof column === 'string' ? this.input(column, VECTOR) : column;
    if (field.type === 'vector') return field;
    return this.derive(
      [field],
      { name: field.name, type: 'vector' },
      {
        cell: ([values]) => (values === null ? null : toVector(values)),
      },
    );
  }

  /** Computes a column, which only this stage can see until it is given to `add` or `replace`. */
  derive<const I extends readonly Input[], C extends Column = never>(
    inputs: I,
    field: Field,
    work: Work<I>,
  ): Input<C> {
    const output = { ...field };
    this.steps.push({ ...(work as Pick<Step, 'cell' | 'column'>), source: this.stageName, inputs, output });
    return output;
  }

  /** `derive` for one input in which a null is an error, as it is in most of Spark's stages. */
  map<C extends Column, Out extends Column = never>(
    input: Input<C>,
    field: Field,
    { cell, column }: Mapping<C>,
  ): Input<Out> {
    return this.derive([input as Input], field, {
      cell([value]) {
        if (value === null) throw nullValue();
        return cell(value as ValueIn<C>);
      },
      single: cell as (value: Cell) => Cell,
      column([values]) {
        if (values.validity) throw nullValue(values.firstNull());
        return column?.(values as C);
      },
    });
  }

  /** Drops the rows for which `work` gives false, from every column. */
  filter<const I extends readonly Input[]>(inputs: I, work: Work<I, boolean>): void {
    this.steps.push({ ...(work as Pick<Step, 'cell' | 'column'>), source: this.stageName, inputs });
  }

  /** Shows `observe` these columns of the rows that come this far, unless there are none. */
  observe(inputs: readonly Field[], observe: (columns: Column[]) => void): void {
    this.steps.push({ source: this.stageName, inputs, cell: () => true, observe });
  }

  /** Throws if a column of this name exists. An estimator calls it so as to fail before a long fit. */
  checkFree(name: string): void {
    if (!this.has(name)) return;
    const reason = `The output column ${quote(name)} already exists. Choose another name, or drop that column first.`;
    throw new CinderError('DUPLICATE_COLUMN', reason);
  }

  /** Appends a derived column to the result. */
  add(field: Field): void {
    this.checkFree(field.name);
    this.replace(field);
  }

  /** Like `add`, but takes the place of a column of the same name. */
  replace(field: Field): void {
    this.published.set(field.name, field);
  }

  /** Makes these the only columns. */
  project(fields: readonly Field[]): void {
    this.keepsSource = false;
    this.published = new Map();
    for (const field of fields) this.add(field);
  }

  /** The columns that the stages have added or replaced. */
  get outputs(): Field[] {
    return [...this.published.values()];
  }

  /** The fields that have been read from the source so far. */
  get fieldsRead(): Field[] {
    return [...this.inputs.values()];
  }

  /** The plan that gives these fields, or the columns of these names. */
  finish(wanted: readonly (string | Field)[]): Plan {
    const outputs = wanted.map((each) => (typeof each === 'string' ? this.input(each, ANY_TYPE) : each));
    return prune(this.fieldsRead, this.steps, outputs);
  }
}
