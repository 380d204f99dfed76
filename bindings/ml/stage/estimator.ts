import { checkOptions, isRecord, listOf, rule, text } from '../../base/validation.js';
import type { Table } from '../../columns/table.js';
import { StreamFit } from '../../exec/fit/fit-stream.js';
import { fitTable, type Reporter, type StreamPosition, type TableFit } from '../../exec/fit/fit.js';
import type { Trainable } from '../../exec/fit/learner.js';
import { Abort, checkSignal } from '../../exec/stream/abort.js';
import type { OpenBatches } from '../../exec/stream/batch-reader.js';
import { DataFrame, tableOf } from '../../frame/data-frame.js';
import type { TypedSource } from '../../plan/input-schema.js';
import type { Params } from './param.js';
import { Stage } from './stage.js';
import type { Transformer, TransformOptions } from './transformer.js';

export interface Progress {
  /** The class of the stage that is being fitted. */
  stage: string;
  /** How much of that stage's fit is done, from 0 to 1. */
  fraction: number;
}

export interface FitOptions {
  /** Called as each stage's fit starts and ends, and often during a long one. */
  onProgress?: (progress: Progress) => void;
  /** Checked after each `onProgress`. A fit is synchronous, so abort it from inside that callback. */
  signal?: { readonly aborted: boolean; readonly reason?: unknown };
}

export interface StreamProgress extends Progress, StreamPosition {}

export interface StreamFitOptions {
  /** Called after each batch for each stage that learns from it, and as a stage's fit ends. */
  onProgress?: (progress: StreamProgress) => void;
  /** Ends the fit and closes the source, even while a batch is awaited. */
  signal?: FitOptions['signal'];
}

export interface FitTransformOptions extends FitOptions, TransformOptions {}

const FIT_OPTIONS = {
  onProgress: rule<(progress: Progress) => void>('a function', (value) => typeof value === 'function'),
  signal: rule<FitOptions['signal']>('an AbortSignal', (value) => isRecord(value) && 'aborted' in value),
};

function reporterFor({ onProgress, signal }: FitOptions): Reporter {
  return (stage, fraction, position) => {
    onProgress?.({ stage, fraction, ...position });
    checkSignal(signal, stage);
  };
}

/** What the fit driver is to run for an estimator, and how to make its model of the result. */
export interface Training<M> {
  readonly stages: readonly (Transformer | Trainable<Transformer>)[];
  /** Takes a model for each of `stages` from `fitted`. `source` has the columns that come to the first. */
  assemble(fitted: Iterator<Transformer>, source: TypedSource): M;
}

/** A stage that learns from a table, and gives a model. */
export abstract class Estimator<
  P extends Params = Params,
  M extends Transformer = Transformer,
> extends Stage<P> {
  /** Learns from a table. The model is separate: later changes to this estimator do not reach it. */
  fit(frame: DataFrame, options?: FitOptions): M {
    return this.withErrorContext(() => this.#fitOn(tableOf(frame), checkOptions(options, FIT_OPTIONS)).model);
  }

  /** `fit`, and then the model's `transform` of the same table. The work that they share is done once. */
  fitTransform(frame: DataFrame, options?: FitTransformOptions): { model: M; frame: DataFrame } {
    return this.withErrorContext(() => {
      const checked = checkOptions(options, { ...FIT_OPTIONS, select: listOf(text) });
      const { model, fit } = this.#fitOn(tableOf(frame), checked);
      return { model, frame: new DataFrame(fit.transform(checked.select)) };
    });
  }

  /**
   * Learns from batches that need not fit in memory together. `open` is called for each pass over them, and must
   * give the same rows each time.
   */
  async fitStream(open: OpenBatches, options?: StreamFitOptions): Promise<M> {
    const [fit, assemble] = this.withErrorContext(() => {
      const checked = checkOptions(options, FIT_OPTIONS);
      const { stages, assemble } = this.training();
      return [
        new StreamFit(stages, open, new Abort(checked.signal), reporterFor(checked)),
        assemble,
      ] as const;
    });
    return assemble((await fit.run()).values(), fit.schema);
  }

  /** @internal */
  abstract training(): Training<M>;

  #fitOn(table: Table, options: FitOptions): { model: M; fit: TableFit<Transformer> } {
    const { stages, assemble } = this.training();
    const fit = fitTable(stages, table, reporterFor(options));
    return { model: assemble(fit.models.values(), table), fit };
  }
}
