import { checkOptions, isRecord, rule } from '../../base/validation.js';
import type { Table } from '../../columns/table.js';
import { StreamFit } from '../../exec/fit/fit-stream.js';
import type { Fitting } from '../../exec/fit/fitting.js';
import { checkSignal } from '../../exec/stream/abort.js';
import type { OpenBatches } from '../../exec/stream/batch-reader.js';
import { type DataFrame, tableOf } from '../../frame/data-frame.js';
import type { Params } from './param.js';
import { Stage } from './stage.js';
import type { Transformer } from './transformer.js';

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

export interface StreamProgress extends Progress {
  /** Which reading of the stream this is, counted from 1. */
  pass: number;
  /** How many rows this pass has read. In the first their total is not known, so `fraction` stays at 0. */
  rows: number;
}

export interface StreamFitOptions {
  /** Called after each batch for each stage that learns from it, and as a stage's fit ends. */
  onProgress?: (progress: StreamProgress) => void;
  /** Ends the fit and closes the source, even while a batch is awaited. */
  signal?: FitOptions['signal'];
}

/** @internal Reports how much is done, and throws if the fit has been aborted. */
export type Report = (fraction: number) => void;

/** @internal */
export function reporter(stage: string, { onProgress, signal }: FitOptions): Report {
  return (fraction) => {
    onProgress?.({ stage, fraction });
    checkSignal(signal, stage);
  };
}

function fitOptions(options: unknown): FitOptions {
  return checkOptions(options, {
    onProgress: rule<FitOptions['onProgress']>('a function', (value) => typeof value === 'function'),
    signal: rule<FitOptions['signal']>('an AbortSignal', (value) => isRecord(value) && 'aborted' in value),
  });
}

/** A stage that learns from a table, and gives a model. */
export abstract class Estimator<
  P extends Params = Params,
  M extends Transformer = Transformer,
> extends Stage<P> {
  /** Learns from a table. The model is separate: later changes to this estimator do not reach it. */
  fit(frame: DataFrame, options?: FitOptions): M {
    return this.reporting(() => this.fitTable(tableOf(frame), fitOptions(options)));
  }

  /**
   * Learns from batches that need not fit in memory together. `open` is called for each pass over them, and must
   * give the same rows each time.
   */
  async fitStream(open: OpenBatches, options?: StreamFitOptions): Promise<M> {
    const stage = this.copy();
    const fit = this.reporting(
      () => new StreamFit(open, (reporter) => stage.fitting(reporter), fitOptions(options)),
    );
    return (await fit.run()) as M;
  }

  /** @internal The stages in `before` are yet to be applied to the table. Only what the fit reads of them is run. */
  abstract fitTable(table: Table, options: FitOptions, before?: readonly Transformer[]): M;

  /** @internal Starts a fit on a stream. */
  abstract fitting(reporter: (stage: string) => Report): Fitting;
}
