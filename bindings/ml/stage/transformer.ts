import { CinderError, locate } from '../../base/errors.js';
import { checkOptions, listOf, text } from '../../base/validation.js';
import { RowPrograms, selectedBy, transformRow } from '../../exec/row/run-row.js';
import type { Batches, OpenBatches } from '../../exec/stream/batch-reader.js';
import { type TableStream, transformStream } from '../../exec/stream/run-stream.js';
import { outputBuffers } from '../../exec/table/output-buffers.js';
import { transformTable } from '../../exec/table/run-table.js';
import { DataFrame, tableOf } from '../../frame/data-frame.js';
import { mapVector, type VectorMap } from '../../linalg/vector-map.js';
import type { Planner } from '../../plan/planner.js';
import { deriveVectors } from '../../plan/vector-steps.js';
import type { Row } from '../../types/data-type.js';
import type { Field } from '../../types/field.js';
import { toVector, type Vector, type VectorLike } from '../../types/vector.js';
import type { Params } from './param.js';
import { loadFields, saveFields } from './saved-fields.js';
import { Stage, type StageState } from './stage.js';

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

const noPrograms = (): RowPrograms => new RowPrograms();

/** A stage that adds columns to a table or a row. */
export abstract class Transformer<P extends Params = Params> extends Stage<P> {
  #inputSchema: readonly Field[];
  readonly #isTrained?: boolean;

  /** @internal */
  constructor(settings?: unknown, state: StageState = {}) {
    super(settings, state);
    this.#isTrained = state.isTrained;
    this.#inputSchema =
      state.inputs === undefined ? [] : this.withErrorContext(() => loadFields(state.inputs));
  }

  /** A new table with this stage's output added. The work is done at once. */
  transform(frame: DataFrame, options?: TableOptions): DataFrame {
    return this.withErrorContext(() => {
      const checked = checkOptions(options, { select: listOf(text), into: outputBuffers });
      return new DataFrame(transformTable(this, tableOf(frame), checked));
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
    return transformStream(this.copy(), batches, () => selectedBy(options));
  }

  /** A new row with this stage's output added, or `null` if the row is skipped. Give `null` for a missing value. */
  transformRow(row: Row, options?: TransformOptions): Row | null {
    try {
      return transformRow(this, this.cached('rows', noPrograms), row, options);
    } catch (error) {
      throw locate(error, { source: this.kind.name });
    }
  }

  /** The output for one vector, in a stage that maps a vector to a vector. No column names are needed. */
  transformVector(vector: VectorLike): Vector {
    try {
      const map = this.#vectorMap();
      if (map) return mapVector(map, toVector(vector));
      const reason = 'This stage does not map one vector to another. Use transformRow.';
      throw new CinderError('UNSUPPORTED', reason);
    } catch (error) {
      throw locate(error, { source: this.kind.name });
    }
  }

  /** @internal Checks the schema and gives the planner the stage's steps. By default it maps `inputCol` to `outputCol`. */
  protected plan(planner: Planner): void {
    const [inputCol, outputCol] = [this.read('inputCol'), this.read('outputCol')] as string[];
    planner.add(deriveVectors(planner, inputCol, outputCol, this.#vectorMap()!));
  }

  /** @internal A stage that maps one vector to another overrides this. */
  vectorMap(): VectorMap | undefined {
    return undefined;
  }

  /** @internal `plan`, with errors and row types attributed to this stage. */
  buildPlan(planner: Planner): void {
    planner.withStage(this.kind.name, this.#inputSchema, () => this.plan(planner), this.resolvesNames);
  }

  /** @internal The fields that the stage read from its training table. */
  get inputSchema(): readonly Field[] {
    return this.#inputSchema;
  }

  /** @internal Whether it has seen no training table, as when it comes from a folder that Spark saved. */
  protected get isUntyped(): boolean {
    return !this.#isTrained && this.#inputSchema.every(({ isDeclared }) => isDeclared);
  }

  /** @internal Notes the fields that it read from its training table. */
  withInputSchema(fields: readonly Field[]): this {
    this.#inputSchema = fields;
    return this;
  }

  override state(): StageState {
    return {
      ...super.state(),
      inputs: this.#inputSchema.length > 0 ? saveFields(this.#inputSchema) : undefined,
    };
  }

  /** Keeping it keeps its arrays resident in linear memory from call to call. */
  #vectorMap(): VectorMap | undefined {
    return this.cached('vectorMap', () => this.vectorMap());
  }
}
