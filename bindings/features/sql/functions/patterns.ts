// Functions of Java's regular expressions.
import { CinderError } from '../../../errors/cinder-error.js';
import { quote } from '../../../errors/wording.js';
import { compileJavaPattern } from '../../text/java-pattern.js';

import type { SqlType } from '../values/types.js';
import { type Definition, type Definitions, simple } from './definition.js';
import { lastResult } from './like.js';
import { checkLength } from './strings.js';

type Matching = (text: string, pattern: Pattern, ...others: never[]) => string | string[] | boolean;

interface Pattern {
  readonly regex: RegExp;
  readonly isEmpty: boolean;
}

/** `undefined` if the pattern has no such group. */
function group(match: RegExpMatchArray, index: number): string | undefined {
  if (index === 0) return match[0];
  return match.groups && `$${index}` in match.groups ? (match.groups[`$${index}`] ?? '') : undefined;
}

function extract(text: string, { regex }: Pattern, index: number): string {
  const [match] = text.matchAll(regex);
  const found = match ? group(match, index) : '';
  if (found !== undefined) return found;
  throw new CinderError('INVALID_VALUE', `The pattern has no group ${index}. Group 0 is the whole match.`);
}

function expand(replacement: string, match: RegExpMatchArray): string {
  return replacement.replace(/\\(.?)|\$(\d*)/gs, (_, escaped?: string, digits = '') => {
    if (escaped) return escaped;
    // Java takes as many digits as still name a group.
    for (let length = digits.length; length > 0; length--) {
      const found = group(match, Number(digits.slice(0, length)));
      if (found !== undefined) return found + digits.slice(length);
    }
    const reason = `In ${quote(replacement)}, $ must come before the number of a group, and \\ before a character.`;
    throw new CinderError('INVALID_VALUE', reason);
  });
}

function replace(text: string, { regex }: Pattern, replacement: string, position: number): string {
  if (position !== 1) throw new CinderError('UNSUPPORTED', 'A position is not supported. Use substring.');
  let [result, from] = ['', 0];
  for (const match of text.matchAll(regex)) {
    result += text.slice(from, match.index) + expand(replacement, match);
    checkLength(result.length);
    from = match.index + match[0].length;
  }
  return result + text.slice(from);
}

function split(text: string, { regex, isEmpty }: Pattern, limit: number): string[] {
  const parts: string[] = [];
  let from = 0;
  for (const { index, 0: separator } of text.matchAll(regex)) {
    if (parts.length === limit - 1) break;
    if (separator === '' && (index === 0 || (isEmpty && index === text.length))) continue;
    parts.push(text.slice(from, index));
    from = index + separator.length;
  }
  return [...parts, text.slice(from)];
}

/** A function whose first arguments are text and a pattern. Each use keeps its own compiled pattern. */
function matching(
  others: SqlType[],
  result: SqlType,
  compute: Matching,
  options: Partial<Definition>,
): Definition {
  const define = (): Definition => {
    const compile = lastResult((pattern) => ({
      regex: compileJavaPattern(pattern),
      isEmpty: pattern === '',
    }));
    return simple(
      ['string', 'string', ...others],
      result,
      (text, pattern, ...rest) => compute(text, compile(pattern), ...(rest as never[])),
      options,
    );
  };
  return { ...define(), build: (operands) => define().build(operands) };
}

export function patternFunctions(): Definitions {
  const test = (label: string): Definition =>
    matching([], 'boolean', (text, { regex }) => text.search(regex) >= 0, { label });
  return {
    rlike: test('RLIKE'),
    regexp_like: test('REGEXP_LIKE'),
    regexp_extract: matching(['int'], 'string', extract, { defaults: [1] }),
    regexp_replace: matching(['string', 'int'], 'string', replace, { defaults: [1] }),
    split: matching(['int'], 'array<string>', split, { defaults: [-1] }),
  };
}
