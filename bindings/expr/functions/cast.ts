import type { SqlType } from '../../types/data-type.js';
import { tryEval } from '../bound.js';
import { cast } from '../casts.js';
import type { Bind, FunctionDefinition } from './definition.js';

/** CAST to a type or, with `isTry`, TRY_CAST. */
export function castTo(type: SqlType, isTry = false): FunctionDefinition {
  const convert: Bind = ([operand]) => cast(operand, type, isTry);
  return {
    arity: [1, 1],
    bind: isTry ? (operands) => tryEval(operands, convert) : convert,
    label: ([text]) => `${isTry ? 'TRY_CAST' : 'CAST'}(${text} AS ${type.toUpperCase()})`,
    keepsName: true,
  };
}
