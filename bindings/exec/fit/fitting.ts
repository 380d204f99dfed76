// A stage's part in a fit on a stream, which lasts over several passes.
import type { Transformer } from '../../ml/stage/transformer.js';
import type { Columns } from '../../plan/input-schema.js';
import type { PassPlanner } from './pass-planner.js';

/** An estimator at work in a pass. */
export interface Job {
  /** Whether further rows would teach it nothing. */
  isSatisfied(): boolean;
  /** After a batch. `share` is how much of the pass is done, or 0 if that is not known. */
  report(share: number): void;
  /** After the last batch. */
  end(): void;
}

export interface Pass {
  readonly planner: PassPlanner;
  /** Adds a job whose `observe` step has just been planned. */
  enlist(job: Job): void;
  /** Notes that a model has been made of the columns' types and attributes alone. */
  relyOnTypes(): void;
}

export interface Fitting {
  /** Plans what the stage can do in this pass. */
  join(pass: Pass): void;
  /** Once no pass has a job: the fitted stage, which remembers the columns that come to it. */
  result(columns: Columns): Transformer;
}

/** The part of a stage that needs no fit. */
export function alreadyFitted(stage: Transformer): Fitting {
  return { join: ({ planner }) => planner.attempt(() => stage.describe(planner)), result: () => stage };
}
