import { CinderError } from '../../../errors/cinder-error.js';
import { quote } from '../../../errors/wording.js';
import { type Definition, simple } from './definition.js';

/** Keeps the latest result, since a pattern is nearly always the same in every row. */
export function lastResult<T>(compute: (text: string) => T): (text: string) => T {
  let last: { text: string; result: T } | undefined;
  return (text) => (last?.text === text ? last : (last = { text, result: compute(text) })).result;
}

/** The parts between the `%` signs. Finding each in turn never backtracks, as one expression would. */
function partsOf(pattern: string, escape: string): RegExp[] {
  const sources = ['^'];
  const characters = [...pattern];
  for (let i = 0; i < characters.length; i++) {
    const isEscaped = characters[i] === escape;
    const character = characters[isEscaped ? ++i : i];
    if (isEscaped && !['%', '_', escape].includes(character)) {
      const reason = `In the pattern ${quote(pattern)}, ${quote(escape)} must come before %, _ or itself.`;
      throw new CinderError('INVALID_VALUE', reason);
    }
    if (!isEscaped && character === '%') sources.push('');
    else
      sources[sources.length - 1] +=
        !isEscaped && character === '_' ? '.' : `\\u{${character.codePointAt(0)!.toString(16)}}`;
  }
  sources[sources.length - 1] += '$';
  return sources.map((source) => new RegExp(source, 'gsu'));
}

function matches(text: string, parts: readonly RegExp[]): boolean {
  let from = 0;
  for (const part of parts) {
    part.lastIndex = from;
    if (!part.test(text)) return false;
    from = part.lastIndex;
  }
  return true;
}

export function like(ignoresCase: boolean, escape = '\\'): Definition {
  const fold = (text: string): string => (ignoresCase ? text.toLowerCase() : text);
  const compile = lastResult((pattern) => partsOf(fold(pattern), escape));
  const suffix = escape === '\\' ? '' : ` ESCAPE '${escape}'`;
  return simple(['string', 'string'], 'boolean', (text, pattern) => matches(fold(text), compile(pattern)), {
    label: (a, b) => (ignoresCase ? `ilike(${a}, ${b})` : `${a} LIKE ${b}${suffix}`),
  });
}
