import { lazy } from '../../base/lazy.js';
import * as features from '../features/index.js';
import * as predictors from '../predictors/index.js';
import { PipelineModel } from '../stage/pipeline-model.js';
import { Pipeline } from '../stage/pipeline.js';
import type { StageClass } from '../stage/stage.js';

/** Every class of stage, by its name. A stage is listed here by being exported from `features/` or `predictors/`. */
export const stageClasses = lazy((): ReadonlyMap<string, StageClass> => {
  const all = [
    Pipeline,
    PipelineModel,
    ...Object.values(features),
    ...Object.values(predictors),
  ] as unknown as StageClass[];
  return new Map(all.map((Class) => [Class.kind.name, Class]));
});
