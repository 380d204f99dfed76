import { CinderError, within } from '../../base/cinder-error.js';
import type { VectorRows } from '../../base/layouts.js';
import { checkDenseSize } from '../../base/sizes.js';
import type { Rules } from '../../base/validation.js';
import type { Column } from '../../columns/column.js';
import type { Table } from '../../columns/table.js';
import type { VectorColumn } from '../../columns/vector-column.js';
import type { Fitting } from '../../exec/fit/fitting.js';
import type { PassPlanner } from '../../exec/fit/pass-planner.js';
import { StreamLearning } from '../../exec/fit/stream-learning.js';
import { runRows } from '../../exec/table/run-table.js';
import type { Input } from '../../plan/accepted.js';
import { columnsAfter } from '../../plan/input-schema.js';
import { placeOf } from '../../plan/plan.js';
import { type ColumnsOf, nullValue, Planner } from '../../plan/planner.js';
import { Estimator, type FitOptions, type Report, reporter } from './estimator.js';
import type { GivenLearnt, Model } from './model.js';
import type { Params } from './param.js';
import type { StageClass, StageKind } from './stage.js';
import type { Transformer } from './transformer.js';

/** @internal One fit. It sees the rows a batch at a time, so the same code fits a table and a stream. */
export interface Learner<Result, I extends readonly Input[] = readonly Input[]> {
  readonly inputs: I;
  /** A batch is never empty. A table is one batch, which may be kept; a stream's batches may not all be. */
  accumulate(columns: ColumnsOf<I>): void;
  /** Asked as each pass over a stream ends: whether it must see the rows once more. */
  again?(): boolean;
  /** The share of its progress that its first pass stands for, if it reports the rest itself. */
  readonly firstPassShare?: number;
  /** Whether further rows would teach it nothing. */
  isSatisfied?(): boolean;
  finish(): Result;
}

/** @internal Gives `accumulate` the column types of `inputs`. */
export function learner<Result, const I extends readonly Input[]>(
  definition: Learner<Result, I>,
): Learner<Result> {
  return definition as unknown as Learner<Result>;
}

/** @internal */
export function noRows(): CinderError {
  return new CinderError('EMPTY_INPUT', 'There are no rows to fit on.');
}

/** @internal What learns from vectors of one size, once the first has shown that size. */
export interface VectorLearner<Result> {
  accumulate(matrix: VectorRows): void;
  again?(): boolean;
  finish(): Result;
}

/** @internal A fit on one column, which must hold at least one vector, no null, and one size above 0. */
export function vectorLearner<Result>(
  planner: Planner,
  { inputCol, outputCol }: { inputCol: string; outputCol: string },
  start: (size: number) => VectorLearner<Result>,
): Learner<Result> {
  const input = planner.vectors(inputCol);
  planner.checkFree(outputCol);
  let started: VectorLearner<Result> | undefined;
  let size: number | undefined;
  return learner({
    inputs: [input],
    accumulate([column]) {
      size ??= column.firstSize();
      checkVectors(column, size);
      (started ??= start(size!)).accumulate(column.matrix);
    },
    again: () => started?.again?.() ?? false,
    finish() {
      if (!started) throw noRows();
      return started.finish();
    },
  });
}

function checkVectors(column: VectorColumn, size: number | undefined): void {
  if (column.validity) throw nullValue(column.firstNull());
  if (size === 0)
    throw new CinderError('EMPTY_INPUT', 'The vectors have size 0, so there is nothing to learn.');
  checkDenseSize(size!);
  const row = column.firstOfOtherSize(size!);
  if (row < 0) return;
  const reason = `The vector has size ${column.sizeAt(row)}, but the first has size ${size}. VectorSizeHint can drop such rows.`;
  throw new CinderError('SIZE_MISMATCH', reason, { row });
}

/** @internal */
export interface LearningKind extends StageKind {
  readonly model: StageClass<Model>;
}

/** An estimator whose model is a set of learnt values. That is every one but Pipeline. */
export abstract class LearningEstimator<
  P extends Params,
  M extends Transformer,
  L extends Rules,
> extends Estimator<P, M> {
  /** @internal Checks the schema and starts a fit. It is called for every pass, so it allocates little. */
  abstract learn(planner: Planner, report: Report, isStream: boolean): Learner<GivenLearnt<L>>;

  /** @internal Says which columns the model will make, and which of the training rows it will drop. */
  outline(planner: PassPlanner): void {
    const { inputCols, outputCols = inputCols } = this.settings as Record<string, string[] | undefined>;
    for (const name of outputCols ?? [this.read('outputCol') as string]) planner.promise(name);
    planner.areRowsPending ||= this.settings.handleInvalid === 'skip';
  }

  /** @internal */
  modelOf(learnt: GivenLearnt<L>): M {
    const { model: ModelClass } = this.kind as LearningKind;
    const settings = Object.entries(this.settings).filter(([param]) =>
      Object.hasOwn(ModelClass.kind.params, param),
    );
    return new ModelClass(Object.fromEntries(settings), {
      uid: this.uid,
      learnt,
      isTrained: true,
    }) as Transformer as M;
  }

  /** @internal */
  fitTable(table: Table, options: FitOptions, before: readonly Transformer[] = []): M {
    const { name } = this.kind;
    const report = reporter(name, options);
    const planner = new Planner(table);
    for (const stage of before) stage.describe(planner);
    const fit = planner.enter(name, [], () => this.learn(planner, report, false));
    report(0);
    const { columns, rowCount } = runRows(planner.finish(fit.inputs), table);
    const learnt = within(placeOf(name, fit.inputs), () => {
      if (rowCount > 0) fit.accumulate(columns as readonly Column[] as ColumnsOf<readonly Input[]>);
      return fit.finish();
    });
    report(1);
    return this.modelOf(learnt).remember(columnsAfter(before, table));
  }

  /** @internal */
  fitting(reporter: (stage: string) => Report): Fitting {
    return new StreamLearning(this, reporter(this.kind.name));
  }
}
