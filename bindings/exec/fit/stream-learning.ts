import { within } from '../../base/cinder-error.js';
import type { Report } from '../../ml/stage/estimator.js';
import type { Learner } from '../../ml/stage/learner.js';
import type { Transformer } from '../../ml/stage/transformer.js';
import type { Columns } from '../../plan/input-schema.js';
import { placeOf } from '../../plan/plan.js';
import type { Planner } from '../../plan/planner.js';
import type { Fitting, Pass } from './fitting.js';
import type { PassPlanner } from './pass-planner.js';

/** What is used of a LearningEstimator. */
interface Learning<Learnt> {
  readonly kind: { readonly name: string };
  learn(planner: Planner, report: Report, isStream: boolean): Learner<Learnt>;
  outline(planner: PassPlanner): void;
  modelOf(learnt: Learnt): Transformer;
}

/** One estimator's fit on a stream. It waits until a pass can give it its inputs, and learns until it has a model. */
export class StreamLearning<Learnt> implements Fitting {
  private learner?: Learner<Learnt>;
  private model?: Transformer;
  private fraction = 0;

  constructor(
    private readonly estimator: Learning<Learnt>,
    private readonly reportFraction: Report,
  ) {}

  join(pass: Pass): void {
    const { planner } = pass;
    planner.attempt(() => {
      if (!this.model) planner.enter(this.estimator.kind.name, [], () => this.planLearning(pass));
      this.model?.describe(planner);
    });
  }

  result(columns: Columns): Transformer {
    return this.model!.remember(columns);
  }

  private planLearning(pass: Pass): void {
    const { planner } = pass;
    // Each pass has fields of its own, so a learner that goes on takes its inputs from a new one.
    const fresh = this.estimator.learn(planner, (fraction) => this.report(fraction), true);
    if (fresh.inputs.length === 0 && !planner.readsPending) {
      pass.relyOnTypes();
      return this.end(fresh);
    }
    if (fresh.inputs.length > 0 && planner.canGive(fresh.inputs)) {
      const isFirst = !this.learner;
      const learner = (this.learner ??= fresh);
      planner.observe(fresh.inputs, (columns) => learner.accumulate(columns));
      pass.enlist({
        isSatisfied: () => learner.isSatisfied?.() ?? false,
        report: (share) => this.report(isFirst ? share * (learner.firstPassShare ?? 1) : 0),
        end: () => this.end(learner),
      });
    }
    this.estimator.outline(planner);
  }

  private end(learner: Learner<Learnt>): void {
    within(placeOf(this.estimator.kind.name, learner.inputs), () => {
      if (!learner.again?.()) this.model = this.estimator.modelOf(learner.finish());
    });
    if (!this.model) return;
    this.learner = undefined;
    this.report(1);
  }

  private report(fraction: number): void {
    this.reportFraction((this.fraction = Math.max(this.fraction, fraction)));
  }
}
