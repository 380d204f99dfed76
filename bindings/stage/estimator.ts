import { CinderError } from '../errors/cinder-error.js';
import { checkOptions, isRecord, rule } from '../errors/rules.js';
import { type DataFrame, tableOf } from '../frame/data-frame.js';
import type { Table } from '../frame/table.js';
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

/** @internal Reports how much is done, and throws if the fit has been aborted. */
export type Report = (fraction: number) => void;

/** @internal */
export function reporter(stage: string, { onProgress, signal }: FitOptions): Report {
  return (fraction) => {
    onProgress?.({ stage, fraction });
    if (signal?.aborted)
      throw new CinderError('ABORTED', 'The fit was aborted.', { source: stage, cause: signal.reason });
  };
}

/** A stage that learns from a table, and gives a model. */
export abstract class Estimator<
  P extends Params = Params,
  M extends Transformer = Transformer,
> extends Stage<P> {
  /** Learns from a table. The model is separate: later changes to this estimator do not reach it. */
  fit(frame: DataFrame, options?: FitOptions): M {
    return this.reporting(() => {
      const checked = checkOptions(options, {
        onProgress: rule<FitOptions['onProgress']>('a function', (value) => typeof value === 'function'),
        signal: rule<FitOptions['signal']>(
          'an AbortSignal',
          (value) => isRecord(value) && 'aborted' in value,
        ),
      });
      return this.fitTable(tableOf(frame), checked);
    });
  }

  /** @internal */
  abstract fitTable(table: Table, options: FitOptions): M;
}
