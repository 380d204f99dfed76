import { CinderError, quote, within } from '../base/errors.js';
import { getOrInsert } from '../base/maps.js';
import { castColumn } from '../columns/cast.js';
import type { Column } from '../columns/column.js';
import type { NumberColumn } from '../columns/number-column.js';
import type { ScalarFunction } from '../columns/scalar-function.js';
import type { VectorColumn } from '../columns/vector-column.js';
import { type Cell, columnType, isDecimal, NULL_TYPE, type SqlType } from '../types/data-type.js';
import { type Field, missingColumn, withChanges } from '../types/field.js';
import { toVector } from '../types/vector.js';
import {
  type Accepted,
  ANY_TYPE,
  type CellsOf,
  type ColumnsOf,
  type Input,
  NUMERIC,
  type ValueIn,
  VECTOR,
} from './accepted.js';
import { asTrained, conforming, withDigitsOf } from './as-trained.js';
import { caseInsensitive, type PlanSource } from './source.js';
import { checkNoNull, nullValue, type Plan, prune, type Step } from './step.js';

/** What a stage gives the planner for a step. */
type StepFunction<RowIn, ColumnIn> = ScalarFunction<RowIn, Cell, ColumnIn, Column> & Pick<Step, 'operation'>;

type AnyFunction = StepFunction<Cell[], Column[]>;

/** What can tell a planner its steps: a transformer or a fitted model. */
export interface Plannable {
  buildPlan(planner: Planner): void;
}

/**
 * Stages describe their work to a planner, which knows the schema but no rows. The one plan then runs on whole
 * columns, on batches or on a single row.
 */
export class Planner {
  private readonly steps: Step[] = [];
  private readonly inputs = new Map<string, Field>();
  /** The inputs as the stages take them, which may be by the types of their training. */
  private readonly taken = new Map<string, Field>();
  /** The columns that stages have added or replaced; after `project`, all that there are. */
  private published = new Map<string, Field>();
  /** The input schemas of the stages so far. */
  private readonly trained = new Map<string, Field>();
  private readonly doubles = new Map<Field, Field>();
  protected readonly nullTyped = new Set<Field>();
  private sourceNamesLike?: PlanSource['namesLike'];
  private publishedNamesLike?: PlanSource['namesLike'];
  private stage = '';
  private stageSchema: readonly Field[] = [];
  private isInSubplan = false;
  /** Whether the source's columns are still part of the result. */
  keepsSource = true;

  constructor(private source: PlanSource) {}

  /** Runs a stage's planning. Its `inputSchema` gives the types that a row's values are to be taken as. */
  withStage<T>(name: string, inputSchema: readonly Field[], plan: () => T): T {
    for (const field of inputSchema) if (!this.trained.has(field.name)) this.trained.set(field.name, field);
    const { stage, stageSchema } = this;
    if (!this.isInSubplan) [this.stage, this.stageSchema] = [name, inputSchema];
    const result = within({ source: this.stage }, plan);
    [this.stage, this.stageSchema] = [stage, stageSchema];
    return result;
  }

  /**
   * Plans another stage as part of this one. It sees only these fields, each under its key. The columns that it adds
   * are given back, and are not part of the result.
   */
  subplan(fields: ReadonlyMap<string, Field>, stage: Plannable): Field[] {
    const { published, keepsSource, isInSubplan } = this;
    Object.assign(this, { published: new Map(fields), keepsSource: false, isInSubplan: true });
    this.publishedNamesLike = undefined;
    stage.buildPlan(this);
    const added = this.outputs.slice(fields.size);
    Object.assign(this, { published, publishedNamesLike: undefined, keepsSource, isInSubplan });
    return added;
  }

  /** The columns that exist at this point, in order. */
  get names(): string[] {
    return [...new Set([...(this.keepsSource ? this.source.names : []), ...this.published.keys()])];
  }

  has(name: string): boolean {
    return this.published.has(name) || (this.keepsSource && this.source.has(name));
  }

  /** The columns that have this name but for case. */
  namesLike(name: string): string[] {
    const { source } = this;
    const inSource = this.keepsSource
      ? (source.namesLike?.(name) ?? (this.sourceNamesLike ??= caseInsensitive(source.names))(name))
      : [];
    this.publishedNamesLike ??= caseInsensitive(this.published.keys());
    return [...new Set([...inSource, ...this.publishedNamesLike(name)])];
  }

  /** A table's own column, unless a stage has replaced it or drops rows. */
  givenColumn(name: string): Column | undefined {
    const isAsGiven = !this.published.has(name) && this.steps.every(({ output }) => output);
    return isAsGiven ? this.source.column?.(name) : undefined;
  }

  /** The column of this name, which must exist and be of an accepted type. */
  input<C extends Column>(name: string, accepted: Accepted<C>): Input<C> {
    if (!this.has(name)) throw missingColumn(name, this.names);
    const field =
      this.#fromStage(name) ?? getOrInsert(this.taken, name, () => this.#fromSource(name, accepted.usual));
    if (accepted.includes(field.type)) return field;
    const reason = `It must be ${accepted.expected}, but its type is ${field.type}.`;
    throw new CinderError('WRONG_TYPE', reason, { column: name });
  }

  /** A field's type in an expression: the null type, if that was usual for it and it showed no other. */
  sqlTypeOf(field: Field): SqlType {
    return this.nullTyped.has(field) ? NULL_TYPE : field.type;
  }

  /** A numeric or boolean column, given by name or field, as doubles. What is made of these cannot depend on its type. */
  numbers(column: string | Field): Input<NumberColumn> {
    const field = typeof column === 'string' ? this.input(column, NUMERIC) : column;
    return getOrInsert(this.doubles, field, () =>
      this.derive(
        [field],
        { ...field, type: 'double', logicalType: undefined },
        {
          operation: { kind: 'toDouble' },
          row: ([value]) => (value === null ? null : Number(value)),
          column: ([values]) => castColumn(values, 'double'),
        },
      ),
    );
  }

  /** A vector column, given by name or field. Arrays of numbers are taken as dense vectors. */
  vectors(column: string | Field): Input<VectorColumn> {
    const field = typeof column === 'string' ? this.input(column, VECTOR) : column;
    if (field.type === 'vector') return field;
    const row = ([values]: Cell[]): Cell => (values === null ? null : toVector(values));
    return this.derive([field], { name: field.name, type: 'vector' }, { row });
  }

  /** Computes a column, which only this stage can see until it is given to `add` or `replace`. */
  derive<const I extends readonly Input[], C extends Column = never>(
    inputs: I,
    field: Field,
    compute: StepFunction<CellsOf<I>, ColumnsOf<I>>,
  ): Input<C> {
    const output = withChanges(field, { isInferred: inputs.some((input) => input.isInferred) });
    this.addStep(inputs, output, compute as AnyFunction);
    return output;
  }

  /** `derive` for one input in which a null is an error, as it is in most of Spark's stages. */
  map<C extends Column, Out extends Column = never>(
    input: Input<C>,
    field: Field,
    { operation, row, column }: StepFunction<ValueIn<C>, C>,
  ): Input<Out> {
    return this.derive([input as Input], field, {
      operation,
      row([value], context) {
        if (value === null) throw nullValue();
        return row(value as ValueIn<C>, context);
      },
      column([values], context) {
        checkNoNull(values);
        return column?.(values as C, context);
      },
    });
  }

  /** The same values, not copied, under another field. */
  relabel(input: Field, changes: Partial<Field>): Field {
    return this.derive([input], withChanges(input, changes), {
      row: ([cell]) => cell,
      column: ([column]) => column,
    });
  }

  /** Keeps the rows for which `test` gives true, in every column. */
  filter<const I extends readonly Input[]>(inputs: I, test: StepFunction<CellsOf<I>, ColumnsOf<I>>): void {
    this.addStep(inputs, undefined, test as AnyFunction);
  }

  /** Throws if a column of this name exists. */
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
    if (!this.published.has(field.name)) this.publishedNamesLike = undefined;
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

  /** Whether a field that was read is taken as another, by the types of a stage's training. */
  isConformed(field: Field): boolean {
    return this.taken.get(field.name) !== field;
  }

  /** The plan that gives these fields, or the columns of these names. */
  planFor(wanted: readonly (string | Field)[]): Plan {
    const outputs = wanted.map((each) => {
      if (typeof each !== 'string') return each;
      // A column that passes through is as it was given.
      const field = this.input(each, ANY_TYPE);
      return this.published.has(each) ? field : this.inputs.get(each)!;
    });
    return prune({ inputs: this.fieldsRead, steps: this.steps, outputs });
  }

  /** `planFor`, which then lets the source go. A step's closures may hold the planner, and must not hold a table. */
  finish(wanted: readonly (string | Field)[]): Plan {
    const plan = this.planFor(wanted);
    this.source = undefined as never;
    return plan;
  }

  protected addStep(inputs: readonly Field[], output: Field | undefined, compute: AnyFunction): void {
    const { row, column, operation } = compute;
    this.steps.push({ stage: this.stage, inputs, output, row, column, operation });
  }

  /** A model that was fitted on doubles still sees doubles where an earlier stage gives a decimal. */
  #fromStage(name: string): Field | undefined {
    const field = this.published.get(name);
    const trained =
      isDecimal(field?.logicalType ?? 'double') &&
      this.stageSchema.find((each) => each.name === name && !each.isDeclared);
    return field && trained ? this.#conformed(field, withDigitsOf(trained, field)) : field;
  }

  #fromSource(name: string, usual: SqlType): Field {
    const trained = this.trained.get(name);
    const found = this.source.field(name, usual, trained);
    // A table with no vector to look at is planned for the size that training saw.
    const firstSize = found?.type === 'vector' ? (found.firstSize ?? trained?.firstSize) : undefined;
    const field = found ? withChanges(found, { firstSize }) : { name, type: columnType(usual) };
    if (!found && usual === NULL_TYPE) this.nullTyped.add(field);
    this.inputs.set(name, field);
    const sample = found && trained && (this.source.column?.(name) ?? this.source.sample?.(name));
    return sample ? this.#conformed(field, asTrained(field, trained, sample)) : field;
  }

  #conformed(given: Field, wanted: Field): Field {
    return wanted === given ? given : this.derive([given], wanted, conforming(wanted));
  }
}
