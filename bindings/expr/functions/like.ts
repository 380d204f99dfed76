import { CinderError, quote } from '../../base/errors.js';
import type { RunContext } from '../../columns/scalar-function.js';
import type { Compute } from '../bound.js';
import { checkPieces } from '../text-budget.js';
import { widthAt } from './code-points.js';
import {
  type Bind,
  defineFunction,
  type FunctionDefinition,
  memoizeLast,
  typedFunction,
} from './definition.js';

/** What lies between two `%` signs, cut at each `_`. */
type Part = string[];

function partsOf(context: RunContext, pattern: string, escape: string): Part[] {
  // A part is an array as well as a string.
  checkPieces(context, 3 * pattern.length);
  const parts: Part[] = [['']];
  const characters = [...pattern];
  for (let i = 0; i < characters.length; i++) {
    const isEscaped = characters[i] === escape;
    const character = characters[isEscaped ? ++i : i];
    if (isEscaped && !['%', '_', escape].includes(character)) {
      const reason = `In the pattern ${quote(pattern)}, ${quote(escape)} must come before %, _ or itself.`;
      throw new CinderError('INVALID_VALUE', reason);
    }
    const part = parts.at(-1)!;
    if (!isEscaped && character === '%') parts.push(['']);
    else if (!isEscaped && character === '_') part.push('');
    else part[part.length - 1] += character;
  }
  return parts;
}

/** Where a part that starts at an index ends, or -1 if it does not match there. */
function endOf(text: string, part: Part, start: number): number {
  let index = start;
  for (let i = 0; i < part.length; i++) {
    if (i > 0) index += widthAt(text, index);
    if (index > text.length || !text.startsWith(part[i], index)) return -1;
    index += part[i].length;
  }
  return index;
}

/** The end of a part's first match from an index on, or -1. */
function search(text: string, part: Part, from: number, isLast: boolean): number {
  if (isLast && part.length === 1 && part[0] === '') return text.length;
  for (let at = from; at <= text.length && (at = text.indexOf(part[0], at)) >= 0; at++) {
    const end = endOf(text, part, at);
    if (isLast ? end === text.length : end >= 0) return end;
  }
  return -1;
}

/** The first match of a part leaves most for the others, so there is no need to backtrack. */
function matches(text: string, parts: readonly Part[]): boolean {
  let end = endOf(text, parts[0], 0);
  for (let i = 1; i < parts.length && end >= 0; i++)
    end = search(text, parts[i], end, i === parts.length - 1);
  return end === text.length;
}

export function likeWith(ignoresCase: boolean, escape = '\\'): FunctionDefinition {
  const fold = (text: string): string => (ignoresCase ? text.toLowerCase() : text);
  const write = ([a, b]: string[], suffix = ''): string =>
    ignoresCase ? `ilike(${a}, ${b})` : `${a} LIKE ${b}${suffix}`;
  const bind: Bind = (operands, mode) => {
    const compile = memoizeLast((pattern, context) => partsOf(context, fold(pattern), escape));
    const compute: Compute = function (text, pattern) {
      return matches(fold(text), compile(pattern, this));
    };
    const bound = typedFunction(['string', 'string'], 'boolean', compute).bind(operands, mode);
    return mode.isLegacy ? { ...bound, rewrite: write } : bound;
  };
  return defineFunction(2, 2, bind, (texts) => write(texts, escape === '\\' ? '' : ` ESCAPE '${escape}'`));
}
