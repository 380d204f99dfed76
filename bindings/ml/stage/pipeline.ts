import { rule } from '../../base/validation.js';
import { inputSchemaOf, sourceAt } from '../../plan/input-schema.js';
import { type Configurable, define } from './define.js';
import { Estimator, type Training } from './estimator.js';
import { PipelineModel } from './pipeline-model.js';
import { stageList } from './stage-list.js';
import { Stage } from './stage.js';
import type { Transformer } from './transformer.js';

const params = {
  /** The transformers and estimators to run, in order. */
  stages: stageList(rule<Estimator | Transformer>('a stage', (value) => value instanceof Stage)),
};

type PipelineBase = Configurable<typeof params, Estimator<typeof params, PipelineModel>>;

/** Stages in order. Fitting fits each estimator on the output of the stages before it. */
export class Pipeline extends define<PipelineBase>(Estimator, { name: 'Pipeline', params }) {
  get stages(): readonly (Estimator | Transformer)[] {
    return this.params.stages;
  }

  /** Pipelines inside it are opened up, so that their estimators can share passes with the others. */
  override training(): Training<PipelineModel> {
    const parts = this.stages.map((stage): Training<Transformer> =>
      stage instanceof Estimator
        ? stage.training()
        : { stages: [stage.copy()], assemble: (fitted) => fitted.next().value },
    );
    return {
      stages: parts.flatMap((part) => part.stages),
      assemble(fitted, source) {
        const stages: Transformer[] = [];
        const inputs = inputSchemaOf(source, (planner) => {
          for (const part of parts) {
            stages.push(part.assemble(fitted, sourceAt(planner)));
            stages.at(-1)!.buildPlan(planner);
          }
        });
        return new PipelineModel({ stages }).withInputSchema(inputs);
      },
    };
  }

  override copy(): this {
    return super.copy().setStages(this.stages.map((stage) => stage.copy()));
  }
}
