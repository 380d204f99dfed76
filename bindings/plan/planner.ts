import { CinderError, quote, within } from '../base/errors.js';
import { getOrInsert } from '../base/maps.js';
import { castColumn, observedType } from '../columns/cast.js';
import type { Column } from '../columns/column.js';
import type { NumberColumn } from '../columns/number-column.js';
import type { ScalarFunction } from '../columns/scalar-function.js';
import type { VectorColumn } from '../columns/vector-column.js';
import { type Cell, columnType, isDecimal, isNumeric, NULL_TYPE, type SqlType } from '../types/data-type.js';
import { unquoted } from '../types/ddl.js';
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
import { asTrained, conforming, typesFor, withDigitsOf } from './as-trained.js';
import { Namespace } from './namespace.js';
import { type PlanSource, Spellings } from './source.js';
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
  private columns: Namespace;
  /** The input schemas of the stages so far. */
  private readonly trained = new Map<string, Field>();
  private readonly ofEarlierStages = new Set<Field>();
  /** The inputs that stages take as different types. */
  private readonly disputed = new Set<string>();
  private readonly doubles = new Map<Field, Field>();
  /** The columns of nulls that have no type, and so take whichever a stage needs. */
  protected readonly nullTyped = new Set<Field>();
  private readonly trainedSpellings = new Spellings();
  private resolvesNames = false;
  private stage = '';
  private stageSchema: readonly Field[] = [];
  private isInSubplan = false;

  /** With `untypesNulls`, a source's nulls have no type unless one was declared or trained. */
  constructor(
    private source: PlanSource,
    private readonly untypesNulls = false,
  ) {
    this.columns = new Namespace(source);
  }

  /** Runs a stage's planning. Its `inputSchema` gives the types that a row's values are to be taken as. */
  withStage<T>(name: string, inputSchema: readonly Field[], plan: () => T, resolvesNames = false): T {
    for (const field of inputSchema) {
      if (this.trained.has(field.name)) continue;
      this.trained.set(field.name, field);
      this.trainedSpellings.add(field.name);
    }
    const outer = [this.stage, this.stageSchema, this.resolvesNames] as const;
    if (!this.isInSubplan) [this.stage, this.stageSchema] = [name, inputSchema];
    this.resolvesNames = resolvesNames;
    const result = within({ source: this.stage }, plan);
    [this.stage, this.stageSchema, this.resolvesNames] = outer;
    for (const field of inputSchema) this.ofEarlierStages.add(field);
    return result;
  }

  /**
   * Plans another stage as part of this one. It sees only these fields, each under its key. The columns that it adds
   * are given back, and are not part of the result.
   */
  subplan(fields: ReadonlyMap<string, Field>, stage: Plannable): Field[] {
    const { columns, isInSubplan } = this;
    [this.columns, this.isInSubplan] = [new Namespace(undefined, new Map(fields)), true];
    stage.buildPlan(this);
    const added = this.outputs.slice(fields.size);
    [this.columns, this.isInSubplan] = [columns, isInSubplan];
    return added;
  }

  /** The columns that exist at this point, in order. */
  get names(): string[] {
    return this.columns.names;
  }

  /** Whether the source's columns are still part of the result. */
  get keepsSource(): boolean {
    return this.columns.source !== undefined;
  }

  /** Those of them that are not, since a stage has replaced them under another spelling. */
  get dropped(): string[] {
    const { renamed, published } = this.columns;
    return [...renamed.keys()].filter((name) => !published.has(name));
  }

  has(name: string): boolean {
    return this.columns.has(name);
  }

  /** The columns that have this name but for case. */
  namesLike(name: string): string[] {
    return this.columns.namesLike(name);
  }

  /** The column that the stage at hand means. One from Spark's folder may spell it in another case, or in back quotes. */
  find(name: string): string | undefined {
    if (this.has(name)) return name;
    return this.resolvesNames ? this.columns.resolve(unquoted(name)) : undefined;
  }

  /** A table's own column, unless a stage has replaced it or drops rows. */
  givenColumn(name: string): Column | undefined {
    const isAsGiven = !this.columns.published.has(name) && this.steps.every(({ output }) => output);
    return isAsGiven ? this.source.column?.(name) : undefined;
  }

  /** The column of this name, which must exist and be of an accepted type. */
  input<C extends Column>(wanted: string, accepted: Accepted<C>): Input<C> {
    const name = this.find(wanted);
    if (name === undefined) throw missingColumn(wanted, this.names);
    const field =
      this.#fromStage(name) ??
      this.#retaken(getOrInsert(this.taken, name, () => this.#fromSource(name, accepted)));
    if (accepted.includes(field.type)) return field;
    if (this.nullTyped.has(field)) return this.#conformed(field, { name, type: columnType(accepted.usual) });
    const reason = `It must be ${accepted.expected}, but its type is ${field.type}.`;
    throw new CinderError('WRONG_TYPE', reason, { column: name });
  }

  /** A field's type in an expression: the null type, if it has shown no other. */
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
    const output = this.derive([input], withChanges(input, changes), {
      row: ([cell]) => cell,
      column: ([column]) => column,
    });
    if (this.nullTyped.has(input)) this.nullTyped.add(output);
    return output;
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
    if (this.resolvesNames) this.columns.respell(field.name);
    this.columns.publish(field);
  }

  /** Makes these the only columns. */
  project(fields: readonly Field[]): void {
    this.columns = new Namespace();
    for (const field of fields) this.add(field);
  }

  /** The columns that the stages have added or replaced. */
  get outputs(): Field[] {
    return [...this.columns.published.values()];
  }

  /** The fields that have been read from the source so far. */
  get fieldsRead(): Field[] {
    return [...this.inputs.values()];
  }

  /** Whether a field that was read is taken as another, by the types of a stage's training. */
  isConformed(field: Field): boolean {
    return this.taken.get(field.name) !== field || this.disputed.has(field.name);
  }

  /** The plan that gives these fields, or the columns of these names. */
  planFor(wanted: readonly (string | Field)[]): Plan {
    const outputs = wanted.map((each) => {
      if (typeof each !== 'string') return each;
      // A column that passes through is as it was given, even if a statement has selected it.
      const field = this.input(each, ANY_TYPE);
      return field === this.taken.get(each) ? this.inputs.get(each)! : field;
    });
    return prune({ inputs: this.fieldsRead, steps: this.steps, outputs });
  }

  /** `planFor`, which then lets the source go. A step's closures may hold the planner, and must not hold a table. */
  finish(wanted: readonly (string | Field)[]): Plan {
    const plan = this.planFor(wanted);
    [this.source, this.columns] = [undefined as never, new Namespace()];
    return plan;
  }

  protected addStep(inputs: readonly Field[], output: Field | undefined, compute: AnyFunction): void {
    const { row, column, operation } = compute;
    this.steps.push({ stage: this.stage, inputs, output, row, column, operation });
  }

  /** What the input schemas say of a source's column, perhaps under a spelling that no other column has. */
  #trainedAs(name: string): Field | undefined {
    if (this.trained.has(name) || !this.resolvesNames) return this.trained.get(name);
    const spelling = this.trainedSpellings.of(name).find((each) => !this.source.has(each));
    return spelling === undefined ? undefined : withChanges(this.trained.get(spelling)!, { name });
  }

  /** A model that was fitted on doubles still sees doubles where an earlier stage gives a decimal. */
  #fromStage(name: string): Field | undefined {
    const field = this.columns.published.get(name);
    const trained =
      isDecimal(field?.logicalType ?? 'double') &&
      this.stageSchema.find((each) => each.name === name && !each.isDeclared);
    return field && trained ? this.#conformed(field, withDigitsOf(trained, field)) : field;
  }

  #fromSource(name: string, { usual, includes }: Accepted): Field {
    const trained = this.#trainedAs(name);
    const found = this.source.field(name, usual, trained, this.untypesNulls);
    // A table with no vector to look at is planned for the size that training saw.
    const firstSize = found?.type === 'vector' ? (found.firstSize ?? trained?.firstSize) : undefined;
    const field: Field = found
      ? withChanges(found, { firstSize })
      : { name, type: includes('double') ? 'double' : columnType(usual) };
    this.inputs.set(name, field);
    const needsCells = found && (trained || (this.untypesNulls && found.isInferred));
    const sample = needsCells && (this.source.column?.(name) ?? this.source.sample?.(name));
    if (sample && trained) return this.#conformed(field, asTrained(field, trained, sample));
    if (found && !(sample && observedType(sample) === NULL_TYPE)) return field;
    const untyped = found ? this.#conformed(field, { name, type: 'double' }) : field;
    this.nullTyped.add(untyped);
    return untyped;
  }

  /** Models that were fitted apart may have seen one column as different types of number. Each takes it as its own. */
  #retaken(field: Field): Field {
    const { name } = field;
    const isDeclared = (this.source.column ?? this.source.sample) && !field.isInferred;
    if (isDeclared || !isNumeric(field.type) || !this.ofEarlierStages.has(this.trained.get(name)!))
      return field;
    const own = this.stageSchema.find((each) => each.name === name && isNumeric(each.type));
    const wanted = own && typesFor(field.type, own);
    if (!wanted || (wanted.type === field.type && wanted.logicalType === field.logicalType)) return field;
    this.disputed.add(name);
    return this.#conformed(field, withChanges(field, wanted));
  }

  #conformed(given: Field, wanted: Field): Field {
    return wanted === given ? given : this.derive([given], wanted, conforming(wanted));
  }
}
