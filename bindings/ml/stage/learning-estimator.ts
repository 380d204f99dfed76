import type { Rules } from '../../base/validation.js';
import type { Learner, Trainable } from '../../exec/fit/learner.js';
import { inputSchemaOf } from '../../plan/input-schema.js';
import type { Planner } from '../../plan/planner.js';
import { type FitContext, mapResult } from '../../stats/accumulator.js';
import { Estimator, type Training } from './estimator.js';
import type { GivenLearnt } from './model.js';
import type { Params } from './param.js';
import type { StageClass, StageKind } from './stage.js';
import type { Transformer } from './transformer.js';

/** What an estimator declares for a fit, given the rules of its learnt values. */
export type Learning<L extends Rules> = Learner<GivenLearnt<L>>;

/** An estimator whose model is a set of learnt values. That is every one but Pipeline. */
export abstract class LearningEstimator<
  P extends Params,
  M extends Transformer,
  L extends Rules,
> extends Estimator<P, M> {
  /** @internal Checks the schema and starts a fit. It is called for every pass, so it allocates little. */
  abstract learn(planner: Planner, context: FitContext): Learning<L>;

  /** @internal */
  modelOf(learnt: GivenLearnt<L>): M {
    const { model: ModelClass } = this.kind as StageKind & { model: StageClass<M> };
    const settings = Object.entries(this.settings).filter(([param]) =>
      Object.hasOwn(ModelClass.kind.params, param),
    );
    return new ModelClass(Object.fromEntries(settings), { ...this.state(), learnt, isTrained: true });
  }

  override training(): Training<M> {
    // A setter that is called during the fit must not reach it.
    const fixed = this.copy();
    const learn: Trainable<M>['learn'] = (planner, context) => {
      const declared = fixed.learn(planner, context);
      return { ...declared, accumulator: mapResult(declared.accumulator, (learnt) => fixed.modelOf(learnt)) };
    };
    return {
      stages: [{ name: this.kind.name, resolvesNames: this.resolvesNames, learn }],
      assemble(fitted, source) {
        const model = fitted.next().value as M;
        return model.withInputSchema(inputSchemaOf(source, (planner) => model.buildPlan(planner)));
      },
    };
  }
}
