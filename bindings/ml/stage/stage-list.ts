// The parameter that makes a stage a pipeline.
import { CinderError } from '../../base/errors.js';
import { checkLimit } from '../../base/limits.js';
import { listOf, type Rule } from '../../base/validation.js';
import type { Param } from './param.js';
import type { Stage } from './stage.js';

export function checkPipelineDepth(depth: number): void {
  checkLimit('nesting', depth, () => `Pipelines are nested ${depth} deep.`);
}

/** Fitting, planning and saving all recurse into the stages. */
function checkNesting(stages: readonly Stage[], owner: object, depth = 1): void {
  checkPipelineDepth(depth);
  for (const stage of stages) {
    if (stage === owner)
      throw new CinderError('INVALID_PARAM', 'A pipeline cannot be one of its own stages.');
    if (stage.settings.stages) checkNesting(stage.settings.stages as Stage[], owner, depth + 1);
  }
}

export function stageList<S extends Stage>(stage: Rule<S>): Param<readonly S[]> {
  return { rule: listOf(stage) as Rule<readonly S[]>, check: checkNesting };
}
