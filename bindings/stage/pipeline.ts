import { rule } from '../errors/rules.js';
import type { Table } from '../frame/table.js';
import { type Configurable, define } from './define.js';
import { Estimator, type FitOptions, type Report } from './estimator.js';
import { PipelineModel } from './pipeline-model.js';
import { Planner } from './planner.js';
import { stageList } from './stage-list.js';
import { Stage } from './stage.js';
import { alreadyFitted, columnsAt, type Fitting } from './streams/fitting.js';
import { type Transformer, transformTable } from './transformer.js';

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

  /** @internal */
  fitTable(training: Table, options: FitOptions): PipelineModel {
    const fitted: Transformer[] = [];
    let table = training;
    let applied = 0;
    for (const stage of this.stages) {
      if (stage instanceof Estimator) {
        // Stages run only when an estimator needs their output, so those after the last one never do.
        const pending = fitted.slice(applied);
        table = transformTable(table, (planner) => pending.forEach((each) => each.describe(planner)));
        applied = fitted.length;
      }
      fitted.push(stage instanceof Estimator ? stage.fitTable(table, options) : stage.copy());
    }
    return new PipelineModel({ stages: fitted }).remember(training);
  }

  /** @internal */
  fitting(reporter: (stage: string) => Report): Fitting {
    const parts = this.stages.map((stage) =>
      stage instanceof Estimator ? stage.fitting(reporter) : alreadyFitted(stage),
    );
    return {
      join: (pass) => parts.forEach((part) => part.join(pass)),
      result(columns) {
        const planner = new Planner(columns);
        const stages = parts.map((part) => {
          const stage = part.result(columnsAt(planner));
          stage.describe(planner);
          return stage;
        });
        return new PipelineModel({ stages }).remember(columns);
      },
    };
  }

  /** @internal */
  override copy(): this {
    return super.copy().setStages(this.stages.map((stage) => stage.copy()));
  }
}
