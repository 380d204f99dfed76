import { CinderError } from '../../base/cinder-error.js';
import type { NumberColumn } from '../../columns/number-column.js';
import { Table } from '../../columns/table.js';
import { DataFrame } from '../../frame/data-frame.js';
import type { Transformer } from '../../ml/stage/transformer.js';
import { type Input, NUMERIC } from '../../plan/accepted.js';
import type { Plan } from '../../plan/plan.js';
import { Planner } from '../../plan/planner.js';
import { isNumeric } from '../../types/data-type.js';
import type { Field } from '../../types/field.js';
import { runInBatches } from '../table/run-batches.js';
import { runRows } from '../table/run-table.js';
import { type Batch, type Batches, BatchReader, fromRow, type OpenBatches } from './batch-reader.js';
import { type Change, StreamSchema, typeChanged, widerType } from './stream-schema.js';

/** Tables for `for await`, each made when it is asked for. `new ReadableStream(tables)` makes a web stream of them. */
export interface TableStream extends AsyncIterableIterator<DataFrame> {
  /** For ReadableStream: passes on one table. */
  pull(controller: { enqueue(table: DataFrame): void; close(): void }): Promise<void>;
  /** Stops, and closes the source. */
  cancel(): Promise<void>;
}

/** Notes which stages take a column as plain numbers, since to them an int and a double are alike. */
class NumberNoter extends Planner {
  private readonly takers = new Map<Field, Set<string>>();

  override numbers(column: string | Field): Input<NumberColumn> {
    const field = typeof column === 'string' ? this.input(column, NUMERIC) : column;
    this.takers.set(field, (this.takers.get(field) ?? new Set()).add(this.stageName));
    return super.numbers(field);
  }

  /** Whether the plan's results could depend on the column's type, as an imputed mean or a label does. */
  mindsType({ inputs, steps }: Plan, name: string): boolean {
    const field = inputs.find((input) => input.name === name)!;
    return steps.some((step) => step.inputs.includes(field) && !this.takers.get(field)?.has(step.source));
  }
}

/** Applies a stage to each batch, with one plan for as long as the types stay. */
class BatchTransform {
  private readonly schema = new StreamSchema();
  private planner?: NumberNoter;
  private plan?: Plan;
  private readonly inTraining = new Map<string, Field | undefined>();

  constructor(
    private readonly stage: Transformer,
    private readonly select: readonly string[] | undefined,
  ) {}

  /** Takes in a batch's types, and tells whether a column whose type matters is still narrower than in training. */
  scout(batch: Batch): boolean {
    const changes = this.schema.note(batch);
    if (this.schema.names.length === 0) return true;
    const plan = this.planAfter(changes);
    return plan.inputs.some(({ name, type }) => {
      const trained = this.inTraining.get(name)?.type ?? type;
      const mayWiden = this.schema.blank.has(name) || widerType(type, trained) === trained;
      return trained !== type && mayWiden && this.planner!.mindsType(plan, name);
    });
  }

  /** There is no result for an empty batch that comes before any column is known. */
  apply(batch: Batch): DataFrame | undefined {
    const { schema } = this;
    const changes = schema.note(batch);
    if (batch.table.rowCount === 0 && schema.names.length === 0) return undefined;
    if (batch.firstRow > 0) for (const change of changes) this.checkChange(change, batch.firstRow);
    const plan = this.planAfter(changes);
    schema.check(plan.inputs);
    const { columns, rowCount } = fromRow(batch.firstRow, () =>
      (this.select ? runInBatches : runRows)(plan, schema.conform(batch, plan.inputs)),
    );
    return new DataFrame(new Table(plan.outputs, columns, rowCount));
  }

  private planAfter(changes: readonly Change[]): Plan {
    return (this.plan = changes.length > 0 || !this.plan ? this.makePlan() : this.plan);
  }

  /** The rows that have gone out cannot be called back, so a type may not change in a way that would alter them. */
  private checkChange({ to, wasBlank }: Change, row: number): void {
    const taken = this.plan!.inputs.find(({ name }) => name === to.name)?.type;
    if (!taken || taken === to.type || (wasBlank && !(isNumeric(taken) && isNumeric(to.type)))) return;
    if (!this.planner!.mindsType(this.plan!, to.name)) return;
    const canScout = to.type === this.inTraining.get(to.name)?.type;
    throw typeChanged(
      taken,
      to,
      row,
      canScout ? ' Or call transformStream(() => batches), which can look ahead.' : '',
    );
  }

  /** Where a stage refuses a column that has been null so far, that is taken as in training, or as is usual. */
  private makePlan(guessed = new Set<string>()): Plan {
    const { schema } = this;
    const planner = (this.planner = new NumberNoter({
      names: schema.names,
      has: (name) => schema.has(name),
      field: (name, usual, remembered) => {
        this.inTraining.set(name, remembered);
        return guessed.has(name) ? (remembered ?? { name, type: usual }) : schema.field(name);
      },
    }));
    try {
      this.stage.describe(planner);
      return planner.finish(this.select ?? planner.names);
    } catch (error) {
      const column = error instanceof CinderError ? error.place.column : undefined;
      if (column === undefined || !schema.blank.has(column) || guessed.has(column)) throw error;
      return this.makePlan(guessed.add(column));
    }
  }
}

/** @internal Nothing is read, and no argument is checked, until the first table is asked for. */
export function transformStream(
  stage: Transformer,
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
      const transform = new BatchTransform(stage, stage.reporting(selection));
      let reader = await (opening ??= open());
      let batch = await reader.next();
      const isInDoubt = (): boolean => stage.reporting(() => batch !== undefined && transform.scout(batch));
      if (canReopen && isInDoubt()) {
        do batch = await reader.next();
        while (isInDoubt());
        await reader.close();
        if (isCancelled) return;
        reader = await (opening = open());
        batch = await reader.next();
        if (!batch && !isCancelled)
          throw new CinderError(
            'INVALID_ARGUMENT',
            'The function gave no batches when it was called again. Open the file or call the generator inside it.',
          );
      }
      for (; batch; batch = await reader.next()) {
        const table = stage.reporting(() => transform.apply(batch!));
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
