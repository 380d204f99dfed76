import { CinderError } from '../../base/cinder-error.js';
import { quote, suggest } from '../../base/messages.js';
import { arithmeticFunctions } from './arithmetic.js';
import { arrayFunctions } from './arrays.js';
import { choiceFunctions } from './choices.js';
import { dateFunctions } from './dates.js';
import type { Definition, Definitions } from './definition.js';
import { logicFunctions } from './logic.js';
import { mathsFunctions } from './maths.js';
import { patternFunctions } from './patterns.js';
import { stringFunctions } from './strings.js';

const AGGREGATE =
  /^(count\w*|sum|avg|mean|median|mode|m(in|ax)(_by)?|first|last|std\w*|var(iance|_\w+)|corr|covar_\w+|collect_\w+|(approx_|percentile)\w*)$/;

let all: Definitions | undefined;

export function notRowWise(construct: string): CinderError {
  const reason = `${construct} is not supported. A statement works on one row at a time: SELECT … FROM __THIS__ [WHERE …].`;
  return new CinderError('UNSUPPORTED', reason);
}

/** The function or operator of this name, which is in lower case. */
export function definitionOf(name: string): Definition {
  all ??= {
    ...mathsFunctions(),
    ...stringFunctions(),
    ...patternFunctions(),
    ...choiceFunctions(),
    ...dateFunctions(),
    ...arrayFunctions(),
    ...arithmeticFunctions(),
    ...logicFunctions(),
  };
  if (Object.hasOwn(all, name)) return all[name];
  if (AGGREGATE.test(name)) throw notRowWise(`The aggregate ${quote(name)}`);
  const advice = `${suggest(name, Object.keys(all))} For anything else, withColumn takes a JavaScript function.`;
  throw new CinderError('UNSUPPORTED', `The function ${quote(name)} is not supported. ${advice}`);
}
