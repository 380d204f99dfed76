import { CinderError } from '../../base/cinder-error.js';
import { rule } from '../../base/validation.js';
import type { Table } from '../../columns/table.js';
import { alreadyFitted, type Fitting } from '../../exec/fit/fitting.js';
import { columnsAfter, columnsAt } from '../../plan/input-schema.js';
import { Planner } from '../../plan/planner.js';
import { type Configurable, define } from './define.js';
import { Estimator, type FitOptions, type Report } from './estimator.js';
import { PipelineModel } from './pipeline-model.js';
import { stageList } from './stage-list.js';
import { Stage } from './stage.js';
import { type Transformer, transformTable } from './transformer.js';

const params = {
  /** The transformers and estimators to run, in order. */
  stages: stageList(rule<Estimator | Transformer>('a stage', (value) => value instanceof Stage)),
};

/**
 * The table after these stages, or `undefined` if they refuse a row. Spark computes only the columns that a fit reads,
 * so such a row matters only if an estimator comes to need it.
 */
function outputOf(stages: readonly Transformer[], table: Table): Table | undefined {
  try {
    return transformTable(table, (planner) => stages.forEach((stage) => stage.describe(planner)));
  } catch (error) {
    if (error instanceof CinderError && error.place.row !== undefined) return undefined;
    throw error;
  }
}

type PipelineBase = Configurable<typeof params, Estimator<typeof params, PipelineModel>>;

/** Stages in order. Fitting fits each estimator on the output of the stages before it. */
export class Pipeline extends define<PipelineBase>(Estimator, { name: 'Pipeline', params }) {
  get stages(): readonly (Estimator | Transformer)[] {
    return this.params.stages;
  }

  /** @internal */
  fitTable(training: Table, options: FitOptions, before: readonly Transformer[] = []): PipelineModel {
    const fitted: Transformer[] = [];
    let table = training;
    let pending = [...before];
    for (const stage of this.stages) {
      // Stages run only when an estimator follows, so those after the last one never do.
      const output = stage instanceof Estimator && outputOf(pending, table);
      if (output) [table, pending] = [output, []];
      const ready = stage instanceof Estimator ? stage.fitTable(table, options, pending) : stage.copy();
      fitted.push(ready);
      pending.push(ready);
    }
    return new PipelineModel({ stages: fitted }).remember(columnsAfter(before, training));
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
