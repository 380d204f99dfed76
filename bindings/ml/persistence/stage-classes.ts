import * as features from '../features/index.js';
import * as predictors from '../predictors/index.js';
import { PipelineModel } from '../stage/pipeline-model.js';
import { Pipeline } from '../stage/pipeline.js';
import type { StageClass } from '../stage/stage.js';

let byName: Map<string, StageClass> | undefined;

/** Every class of stage, by Spark's name. A stage is listed here by being exported from `features/` or `scoring/`. */
export function stageClasses(): ReadonlyMap<string, StageClass> {
  const all = (): StageClass[] =>
    [
      Pipeline,
      PipelineModel,
      ...Object.values(features),
      ...Object.values(predictors),
    ] as unknown as StageClass[];
  return (byName ??= new Map(all().map((Class) => [Class.kind.name, Class])));
}
