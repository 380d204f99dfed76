// Functions of Java's regular expressions.
import { CinderError } from '../../base/cinder-error.js';
import { quote } from '../../base/messages.js';
import type { SqlType } from '../../types/sql-type.js';
import { engineFault, translateJavaPattern } from '../java-regex/translate.js';
import { checkLength, checkPieces } from '../values/held-text.js';
import { type Definition, type Definitions, forEachUse, lastResult, simple } from './definition.js';

/** No engine has a million groups. */
const GROUP_DIGITS = 6;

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

/** What `$` and these digits stand for. Java takes as many of them as still name a group. */
function referredTo(match: RegExpMatchArray, digits: string): string | undefined {
  const zeros = /^0*/.exec(digits)![0].length;
  for (let length = Math.min(digits.length, zeros + GROUP_DIGITS); length > 0; length--) {
    const found = group(match, Number(digits.slice(0, length)));
    if (found !== undefined) return found + digits.slice(length);
  }
  return undefined;
}

function expand(replacement: string, match: RegExpMatchArray): string {
  let length = 0;
  return replacement.replace(/\\(.?)|\$(\d*)/gs, (_, escaped?: string, digits = '') => {
    const piece = escaped || referredTo(match, digits);
    if (piece === undefined) {
      const reason = `In ${quote(replacement)}, $ must come before the number of a group, and \\ before a character.`;
      throw new CinderError('INVALID_VALUE', reason);
    }
    checkLength((length += piece.length));
    return piece;
  });
}

function replace(text: string, { regex }: Pattern, replacement: string, position: number): string {
  if (position !== 1) throw new CinderError('UNSUPPORTED', 'A position is not supported. Use substring.');
  checkPieces(replacement.length);
  let [result, from, pieces] = ['', 0, 0];
  for (const match of text.matchAll(regex)) {
    result += text.slice(from, match.index) + expand(replacement, match);
    checkLength(result.length);
    checkPieces((pieces += 2));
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
    checkPieces(parts.push(text.slice(from, index)));
    from = index + separator.length;
  }
  return [...parts, text.slice(from)];
}

/** A function whose first arguments are text and a pattern. */
function matching(
  others: SqlType[],
  result: SqlType,
  compute: Matching,
  options: Partial<Definition>,
): Definition {
  return forEachUse(() => {
    const compile = lastResult((pattern) => ({ ...translateJavaPattern(pattern), isEmpty: pattern === '' }));
    const guarded = (text: string, pattern: string, ...rest: unknown[]): ReturnType<Matching> => {
      try {
        return compute(text, compile(pattern), ...(rest as never[]));
      } catch (error) {
        throw engineFault(error);
      }
    };
    return simple(['string', 'string', ...others], result, guarded, options);
  });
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
