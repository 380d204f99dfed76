import type { SqlType } from '../../types/data-type.js';
import { cast } from '../casts.js';
import { tryMode } from '../mode.js';
import type { FunctionDefinition } from './definition.js';

/** CAST to a type or, with `isTry`, TRY_CAST. */
export function castTo(type: SqlType, isTry = false): FunctionDefinition {
  return {
    arity: [1, 1],
    bind: ([operand], mode) => cast(operand, type, isTry ? tryMode(mode) : mode),
    label: ([text]) => `${isTry ? 'TRY_CAST' : 'CAST'}(${text} AS ${type.toUpperCase()})`,
    keepsName: true,
  };
}
