import { CinderError, locate } from '../../base/cinder-error.js';
import { quote } from '../../base/messages.js';
import { checkColumnCount } from '../../base/sizes.js';
import { checkOptions, isRecord, listOf, text } from '../../base/validation.js';
import { Table } from '../../columns/table.js';
import { RowRunner } from '../../exec/row/run-row.js';
import type { Batches, OpenBatches } from '../../exec/stream/batch-reader.js';
import { type TableStream, transformStream } from '../../exec/stream/run-stream.js';
import { checkDestinations, type Destinations, destinations } from '../../exec/table/destinations.js';
import { runInBatches } from '../../exec/table/run-batches.js';
import { runRows } from '../../exec/table/run-table.js';
import { DataFrame, tableOf } from '../../frame/data-frame.js';
import { mapVector, type VectorMap } from '../../linalg/vector-map.js';
import { type Columns, fieldsRead, loadFields, saveFields } from '../../plan/input-schema.js';
import { Planner } from '../../plan/planner.js';
import type { Row } from '../../types/data-type.js';
import type { Field } from '../../types/field.js';
import { toVector, type Vector, type VectorLike } from '../../types/vector.js';
import type { Params } from './param.js';
import { revision, Stage, type StageState } from './stage.js';

export interface TransformOptions {
  /** The only columns to keep, in this order. The others are never built whole. */
  select?: readonly string[];
}

export interface TableOptions extends TransformOptions {
  /**
   * Arrays to fill with double or vector columns, by name, in place of new ones. Vectors are written row by row
   * with every slot, and a null is NaN. The result's columns are views of these arrays.
   */
  into?: Readonly<Record<string, Float64Array | Float32Array>>;
}

function selection(options: unknown): readonly string[] | undefined {
  return checkOptions(options, { select: listOf(text) }).select;
}

/** @internal Plans on a table and runs the plan. */
export function transformTable(
  table: Table,
  describe: (planner: Planner) => void,
  { select, into }: { select?: readonly string[]; into?: Destinations } = {},
): Table {
  const planner = new Planner(table);
  describe(planner);
  const plan = planner.finish(select ?? planner.names);
  checkColumnCount(plan.outputs.length);
  if (into) checkDestinations(into, plan, table);
  const { columns, rowCount } = select || into ? runInBatches(plan, table, into) : runRows(plan, table);
  return new Table(plan.outputs, columns, rowCount);
}

/** A stage that adds columns to a table or a row. */
export abstract class Transformer<P extends Params = Params> extends Stage<P> {
  #fittedOn: readonly Field[];
  readonly #isTrained?: boolean;
  #cache: { revision: number; rows?: RowRunner; vectors?: VectorMap } | undefined;

  /** @internal */
  constructor(settings?: unknown, state: StageState = {}) {
    super(settings, state);
    this.#isTrained = state.isTrained;
    this.#fittedOn = state.inputs === undefined ? [] : this.reporting(() => loadFields(state.inputs));
  }

  /** A new table with this stage's output added. The work is done at once. */
  transform(frame: DataFrame, options?: TableOptions): DataFrame {
    return this.reporting(() => {
      const checked = checkOptions(options, { select: listOf(text), into: destinations });
      return new DataFrame(transformTable(tableOf(frame), (planner) => this.describe(planner), checked));
    });
  }

  /**
   * `transform` for each batch of a stream. A batch is read only when its result is asked for. Given a function,
   * it first looks ahead if a column starts narrower than it was in training.
   */
  transformStream(
    batches: Batches | Promise<Batches> | OpenBatches,
    options?: TransformOptions,
  ): TableStream {
    return transformStream(this.copy(), batches, () => selection(options));
  }

  /** A new row with this stage's output added, or `null` if the row is skipped. Give `null` for a missing value. */
  transformRow(row: Row, options?: TransformOptions): Row | null {
    try {
      if (!isRecord(row)) {
        throw new CinderError(
          'INVALID_ARGUMENT',
          `A row must be an object such as {age: 30}, but this is ${quote(row)}.`,
        );
      }
      const runner = (this.#current().rows ??= new RowRunner((planner) => this.describe(planner), selection));
      return runner.run(row, options);
    } catch (error) {
      throw locate(error, { source: this.kind.name });
    }
  }

  /** The output for one vector, in a stage that maps a vector to a vector. No column names are needed. */
  transformVector(vector: VectorLike): Vector {
    try {
      const map = (this.#current().vectors ??= this.vectorMap());
      if (map) return mapVector(map, toVector(vector));
      throw new CinderError(
        'UNSUPPORTED',
        'This stage does not map one vector to another. Use transformRow.',
      );
    } catch (error) {
      throw locate(error, { source: this.kind.name });
    }
  }

  /** @internal Checks the schema and tells the planner what the stage does. It sees no rows. */
  protected abstract plan(planner: Planner): void;

  /** @internal A stage that maps one vector to another overrides this. */
  vectorMap(): VectorMap | undefined {
    return undefined;
  }

  /** @internal `plan`, with errors and row types attributed to this stage. */
  describe(planner: Planner): void {
    planner.enter(this.kind.name, this.#fittedOn, () => this.plan(planner));
  }

  /** @internal The fields that the stage read from its training table. */
  protected get fittedOn(): readonly Field[] {
    return this.#fittedOn;
  }

  /** @internal Whether it has seen no training table, as when it comes from a folder that Spark saved. */
  protected get isUntyped(): boolean {
    return !this.#isTrained && this.#fittedOn.every(({ isDeclared }) => isDeclared);
  }

  /** @internal Notes the types of the training table's columns, which also checks that the stage fits it. */
  remember(table: Columns): this {
    this.#fittedOn = fieldsRead(table, (planner) => this.describe(planner));
    return this;
  }

  /** @internal */
  override state(): StageState {
    return { ...super.state(), inputs: this.#fittedOn.length > 0 ? saveFields(this.#fittedOn) : undefined };
  }

  #current(): { rows?: RowRunner; vectors?: VectorMap } {
    if (this.#cache?.revision !== revision()) this.#cache = { revision: revision() };
    return this.#cache;
  }
}
