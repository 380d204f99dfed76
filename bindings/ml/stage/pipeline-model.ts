import { rule } from '../../base/validation.js';
import { mapVector, type VectorMap } from '../../linalg/vector-map.js';
import type { Planner } from '../../plan/planner.js';
import { transformer } from './define.js';
import { stageList } from './stage-list.js';
import { Transformer } from './transformer.js';

const params = {
  /** The transformers and fitted models to apply, in order. */
  stages: stageList(
    rule<Transformer>('a transformer or a fitted model', (value) => value instanceof Transformer),
  ),
};

/** Fitted stages, applied in order. */
export class PipelineModel extends transformer({ name: 'PipelineModel', params }) {
  get stages(): readonly Transformer[] {
    return this.params.stages;
  }

  protected override plan(planner: Planner): void {
    for (const stage of this.stages) stage.buildPlan(planner);
  }

  override copy(): this {
    return super.copy().setStages(this.stages.map((stage) => stage.copy()));
  }

  /** There is one if each stage maps the vector that the stage before it made. */
  override vectorMap(): VectorMap | undefined {
    const stages = flatten(this);
    const maps = stages.flatMap((stage) => stage.vectorMap() ?? []);
    if (maps.length === 0 || maps.length < stages.length) return undefined;
    if (stages.some((stage, i) => i > 0 && stage.params.inputCol !== stages[i - 1].params.outputCol))
      return undefined;
    return { row: (input) => maps.reduce((vector, map) => mapVector(map, vector), input) };
  }
}

function flatten(stage: Transformer): Transformer[] {
  return stage instanceof PipelineModel ? stage.stages.flatMap(flatten) : [stage];
}
