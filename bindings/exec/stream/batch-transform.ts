import { CinderError } from '../../base/errors.js';
import { BigintColumn } from '../../columns/number-column.js';
import type { Table } from '../../columns/table.js';
import { DataFrame } from '../../frame/data-frame.js';
import { type Plannable, Planner } from '../../plan/planner.js';
import { dependsOnType, type Plan } from '../../plan/step.js';
import { batchType } from '../../types/coercion.js';
import { isNumeric } from '../../types/data-type.js';
import type { Field } from '../../types/field.js';
import { runOnTable, tablePlan } from '../table/run-table.js';
import { type Batch, fromRow } from './batch-reader.js';
import { LOOK_AHEAD_ADVICE, StreamSchema, type TypeChange, typeChanged } from './stream-schema.js';

/** The types, and the arrays of them, that a reader may widen. */
const NARROW = /int|date/;

const hasLongDigits = (column: BigintColumn): boolean =>
  column.asDoubles().values.some((value) => Math.abs(value) >= 2 ** 53);

/** Applies a stage to each batch, with one plan for as long as the types stay. */
export class BatchTransform {
  /** How many rows have been transformed. */
  rows = 0;
  private readonly schema = new StreamSchema();
  private plan?: Plan;
  /** What the latest planning that failed had read. */
  private fieldsRead: readonly Field[] = [];
  private readonly inTraining = new Map<string, Field | undefined>();
  /** The whole columns with a value that is another as a double: `-0`, or one of over 53 bits. */
  private readonly inexact = new Set<string>();

  constructor(
    private readonly stage: Plannable,
    private readonly select: readonly string[] | undefined,
  ) {}

  /** Takes in a batch's types, and tells whether later rows could yet change its results. */
  isUnsettled(batch: Batch): boolean {
    const { schema, inexact } = this;
    this.#update(batch);
    if (schema.names.length === 0) return true;
    const isGuess = ({ isInferred }: Field): boolean => Boolean(isInferred) && !batch.isRows;
    let plan: Plan;
    try {
      plan = this.plan ??= this.#makePlan();
    } catch (error) {
      const mayPass = error instanceof CinderError && !error.code.endsWith('_COLUMN');
      if (mayPass && this.fieldsRead.some((field) => isGuess(field) && schema.allNull.has(field.name)))
        return true;
      throw error;
    }
    for (const input of plan.inputs) {
      if (!isGuess(input) || !batch.table.has(input.name)) continue;
      const column = batch.table.column(input.name);
      if (
        column.widenedTo ||
        (column instanceof BigintColumn && dependsOnType(plan, input) && hasLongDigits(column))
      )
        inexact.add(input.name);
    }
    return plan.inputs.some((input) => {
      const { name, type } = input;
      // A type that was declared, or that JS values have, is expected to change only to that of training.
      const trained = this.inTraining.get(name)?.type ?? type;
      const isAllNull = schema.allNull.has(name);
      const mayWiden = isGuess(schema.field(name))
        ? isAllNull || NARROW.test(type)
        : this.rows === 0 && trained !== type && (isAllNull || batchType(type, trained) === trained);
      return mayWiden && (inexact.has(name) || this.#dependsOnType(plan, input));
    });
  }

  /** There is no result for an empty batch that comes before any column is known. */
  apply(batch: Batch): DataFrame | undefined {
    const { schema, select } = this;
    this.#update(batch);
    if (batch.table.rowCount === 0 && schema.names.length === 0) return undefined;
    const plan = (this.plan ??= this.#makePlan());
    schema.check(plan.inputs);
    const run = (each: Plan): DataFrame =>
      new DataFrame(
        fromRow(batch.firstRow, () => runOnTable(each, schema.conform(batch, each.inputs), { select })),
      );
    this.rows += batch.table.rowCount;
    try {
      return run(plan);
    } catch (error) {
      if (!(error instanceof CinderError && error.code === 'WRONG_TYPE')) throw error;
      // A column's first value could take the type of training, and perhaps one of this batch's cannot.
      return run(this.#makePlan(batch.table));
    }
  }

  #update(batch: Batch): void {
    const changes = this.schema.update(batch);
    if (this.rows > 0) for (const change of changes) this.#checkChange(change, batch);
    if (changes.length > 0) this.plan = undefined;
  }

  /** A type that was guessed gives way to that of training. */
  #dependsOnType(plan: Plan, input: Field): boolean {
    const trained = this.inTraining.get(input.name);
    const isOfKind = trained && (this.schema.allNull.has(input.name) || batchType(input.type, trained.type));
    return !(input.isInferred && isOfKind) && dependsOnType(plan, input);
  }

  /** The rows that have gone out cannot be called back, so a type may not change in a way that would alter them. */
  #checkChange({ to, wasAllNull }: TypeChange, { firstRow, isRows }: Batch): void {
    const input = this.plan?.inputs.find(({ name }) => name === to.name);
    const taken = input?.type;
    if (!taken || taken === to.type || (wasAllNull && !(isNumeric(taken) && isNumeric(to.type)))) return;
    if (!this.#dependsOnType(this.plan!, input)) return;
    const canLookAhead = (to.isInferred && !isRows) || to.type === this.inTraining.get(to.name)?.type;
    throw typeChanged(taken, to, firstRow, canLookAhead ? LOOK_AHEAD_ADVICE : '');
  }

  /** Where a stage refuses a column that has been null so far, that is taken as in training, or as having no type. */
  #makePlan(samples?: Table, guessed = new Set<string>()): Plan {
    const { schema } = this;
    const planner = new Planner({
      names: schema.names,
      has: (name) => schema.has(name),
      sample: (name) => (samples?.has(name) ? samples.column(name) : schema.sample(name)),
      field: (name, _, trained) => {
        this.inTraining.set(name, trained);
        return guessed.has(name) ? trained : schema.field(name);
      },
    });
    try {
      this.stage.buildPlan(planner);
      return tablePlan(planner, this.select);
    } catch (error) {
      this.fieldsRead = planner.fieldsRead;
      if (!(error instanceof CinderError)) throw error;
      // An expression names no column, so it may have refused any that has been read.
      const { column } = error.place;
      const blamed = column === undefined ? this.fieldsRead.map(({ name }) => name) : [column];
      const nulls = blamed.filter((name) => schema.allNull.has(name) && !guessed.has(name));
      if (nulls.length === 0) throw error;
      return this.#makePlan(samples, new Set([...guessed, ...nulls]));
    }
  }
}
