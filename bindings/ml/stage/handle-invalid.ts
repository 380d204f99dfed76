import { oneOf } from '../../base/validation.js';
import { type Param, withDefault } from './param.js';

export type InvalidHandling = 'error' | 'skip' | 'keep';

/** Spark's usual `handleInvalid`. */
export function invalidHandling(): Param<InvalidHandling> {
  return withDefault(oneOf('error', 'skip', 'keep'), 'error');
}
