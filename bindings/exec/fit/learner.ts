import type { ColumnsOf, Input } from '../../plan/accepted.js';
import type { Planner } from '../../plan/planner.js';
import type { Accumulator, FitContext } from '../../stats/accumulator.js';

/** What an estimator declares about one fit. It sees the rows a batch at a time, whatever their source. */
export interface Learner<Result, I extends readonly Input[] = readonly Input[]> {
  /** The columns that it learns from. With none, it learns from the schema alone and takes no pass. */
  readonly inputs: I;
  /** The columns that its model will make. They must not exist yet, unless it `replacesColumns`. */
  readonly outputs: readonly string[];
  readonly replacesColumns?: boolean;
  /** Which training rows its model will drop: those in which an input is missing, or others that only it can tell. */
  readonly drops?: 'missing' | 'others';
  /** The share of its progress that its first pass stands for, if it reports the rest itself. */
  readonly firstPassShare?: number;
  /** A batch is never empty. */
  readonly accumulator: Accumulator<ColumnsOf<I>, Result>;
}

/** An estimator, as the fit driver sees it. */
export interface Trainable<Model> {
  readonly name: string;
  readonly resolvesNames?: boolean;
  /** Checks the schema and starts a fit. It is called for every pass, so it allocates little. */
  learn(planner: Planner, context: FitContext): Learner<Model>;
}

/** Gives the accumulator the column types of `inputs`. */
export function learner<Result, const I extends readonly Input[]>(
  definition: Learner<Result, I>,
): Learner<Result> {
  return definition as unknown as Learner<Result>;
}
