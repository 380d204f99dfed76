import { CinderError } from '../../base/errors.js';
import type { Table } from '../../columns/table.js';
import { DataFrame } from '../../frame/data-frame.js';
import { type Plannable, Planner } from '../../plan/planner.js';
import { dependsOnType, type Plan } from '../../plan/step.js';
import { batchType } from '../../types/coercion.js';
import { isNumeric } from '../../types/data-type.js';
import type { Field } from '../../types/field.js';
import { runOnTable, tablePlan } from '../table/run-table.js';
import { type Batch, type Batches, BatchReader, fromRow, type OpenBatches } from './batch-reader.js';
import { StreamSchema, type TypeChange, typeChanged } from './stream-schema.js';

/** Tables for `for await`, each made when it is asked for. `new ReadableStream(tables)` makes a web stream of them. */
export interface TableStream extends AsyncIterableIterator<DataFrame> {
  /** For ReadableStream: passes on one table. */
  pull(controller: { enqueue(table: DataFrame): void; close(): void }): Promise<void>;
  /** Stops, and closes the source. */
  cancel(): Promise<void>;
}

interface NamedStage extends Plannable {
  withErrorContext<T>(work: () => T): T;
}

/** Applies a stage to each batch, with one plan for as long as the types stay. */
class BatchTransform {
  private readonly schema = new StreamSchema();

  private plan?: Plan;
  private readonly inTraining = new Map<string, Field | undefined>();

  constructor(
    private readonly stage: NamedStage,
    private readonly select: readonly string[] | undefined,
  ) {}

  /** Takes in a batch's types, and tells whether a column whose type matters is still narrower than in training. */
  lookAhead(batch: Batch): boolean {
    const changes = this.schema.update(batch);
    if (this.schema.names.length === 0) return true;
    const plan = this.#planAfter(changes);
    return plan.inputs.some((input) => {
      const { name, type } = input;
      const trained = this.inTraining.get(name)?.type ?? type;
      const mayWiden = this.schema.allNull.has(name) || batchType(type, trained) === trained;
      return trained !== type && mayWiden && this.#dependsOnType(plan, input);
    });
  }

  /** There is no result for an empty batch that comes before any column is known. */
  apply(batch: Batch): DataFrame | undefined {
    const { schema } = this;
    const changes = schema.update(batch);
    if (batch.table.rowCount === 0 && schema.names.length === 0) return undefined;
    if (batch.firstRow > 0) for (const change of changes) this.#checkChange(change, batch.firstRow);
    const plan = this.#planAfter(changes);
    schema.check(plan.inputs);
    const { select } = this;
    const run = (): Table => runOnTable(plan, schema.conform(batch, plan.inputs), { select });
    return new DataFrame(fromRow(batch.firstRow, run));
  }

  /** A type that was guessed gives way to that of training. */
  #dependsOnType(plan: Plan, input: Field): boolean {
    const trained = this.inTraining.get(input.name);
    const givesWay = input.isInferred && trained && batchType(input.type, trained.type);
    return !givesWay && dependsOnType(plan, input);
  }

  #planAfter(changes: readonly TypeChange[]): Plan {
    return (this.plan = changes.length > 0 || !this.plan ? this.#makePlan() : this.plan);
  }

  /** The rows that have gone out cannot be called back, so a type may not change in a way that would alter them. */
  #checkChange({ to, wasAllNull }: TypeChange, row: number): void {
    const input = this.plan!.inputs.find(({ name }) => name === to.name);
    const taken = input?.type;
    if (!taken || taken === to.type || (wasAllNull && !(isNumeric(taken) && isNumeric(to.type)))) return;
    if (!this.#dependsOnType(this.plan!, input)) return;
    const canLookAhead = to.type === this.inTraining.get(to.name)?.type;
    const advice = canLookAhead ? ' Or call transformStream(() => batches), which can look ahead.' : '';
    throw typeChanged(taken, to, row, advice);
  }

  /** Where a stage refuses a column that has been null so far, that is taken as in training, or as is usual. */
  #makePlan(guessed = new Set<string>()): Plan {
    const { schema } = this;
    const planner = new Planner({
      names: schema.names,
      has: (name) => schema.has(name),
      sample: (name) => schema.sample(name),
      field: (name, _, trained) => {
        this.inTraining.set(name, trained);
        return guessed.has(name) ? trained : schema.field(name);
      },
    });
    try {
      this.stage.buildPlan(planner);
      return tablePlan(planner, this.select);
    } catch (error) {
      const column = error instanceof CinderError ? error.place.column : undefined;
      if (column === undefined || !schema.allNull.has(column) || guessed.has(column)) throw error;
      return this.#makePlan(guessed.add(column));
    }
  }
}

/** Nothing is read, and no argument is checked, until the first table is asked for. */
export function transformStream(
  stage: NamedStage,
  batches: Batches | Promise<Batches> | OpenBatches,
  selection: () => readonly string[] | undefined,
): TableStream {
  const canReopen = typeof batches === 'function';
  const open = async (): Promise<BatchReader> => new BatchReader(await (canReopen ? batches() : batches));
  let opening: Promise<BatchReader> | undefined;
  let isCancelled = false;
  // A stream that was handed over is closed even if it was never read.
  const close = async (): Promise<void> =>
    (opening ??= canReopen ? undefined : open())?.then(
      (reader) => reader.close(),
      () => {},
    );
  const tables = (async function* (): AsyncGenerator<DataFrame, undefined> {
    try {
      const transform = new BatchTransform(stage, stage.withErrorContext(selection));
      let reader = await (opening ??= open());
      let batch = await reader.next();
      const mustLookAhead = (): boolean =>
        stage.withErrorContext(() => batch !== undefined && transform.lookAhead(batch));
      if (canReopen && mustLookAhead()) {
        do batch = await reader.next();
        while (mustLookAhead());
        await reader.close();
        if (isCancelled) return;
        reader = await (opening = open());
        batch = await reader.next();
        if (!batch && !isCancelled) {
          const reason =
            'The function gave no batches when it was called again. Open the file or call the generator inside it.';
          throw new CinderError('INVALID_ARGUMENT', reason);
        }
      }
      for (; batch; batch = await reader.next()) {
        const table = stage.withErrorContext(() => transform.apply(batch!));
        if (table) yield table;
      }
    } finally {
      await close();
    }
  })();
  const stream: TableStream = {
    [Symbol.asyncIterator]: () => stream,
    next: () => tables.next(),
    async return() {
      await stream.cancel();
      return { done: true, value: undefined };
    },
    async pull(controller) {
      const { done, value } = await tables.next();
      if (done) controller.close();
      else controller.enqueue(value);
    },
    cancel() {
      // The generator ends only once a read that it waits for has ended, so the source is closed apart from it.
      isCancelled = true;
      void tables.return(undefined);
      return close();
    },
  };
  return stream;
}
