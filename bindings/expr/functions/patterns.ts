// Functions of Java's regular expressions.
import { CinderError, quote } from '../../base/errors.js';
import type { RunContext } from '../../columns/scalar-function.js';
import type { SqlType } from '../../types/data-type.js';
import type { Compute } from '../bound.js';
import { regexEngineError, translateJavaPattern } from '../java-regex/translate.js';
import { checkLength, checkPieces } from '../text-budget.js';
import { type FunctionDefinition, memoizeLast, perCall, typedFunction, withLegacy } from './definition.js';

/** No engine has a million groups. */
const GROUP_DIGITS = 6;

type Matching = (
  this: RunContext,
  text: string,
  pattern: Pattern,
  ...others: never[]
) => string | string[] | boolean;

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

function expand(context: RunContext, replacement: string, match: RegExpMatchArray): string {
  let length = 0;
  return replacement.replace(/\\(.?)|\$(\d*)/gs, (_, escaped?: string, digits = '') => {
    const piece = escaped || referredTo(match, digits);
    if (piece === undefined) {
      const reason = `In ${quote(replacement)}, $ must come before the number of a group, and \\ before a character.`;
      throw new CinderError('INVALID_VALUE', reason);
    }
    checkLength(context, (length += piece.length));
    return piece;
  });
}

function replace(
  this: RunContext,
  text: string,
  { regex }: Pattern,
  replacement: string,
  position: number,
): string {
  if (position !== 1) throw new CinderError('UNSUPPORTED', 'A position is not supported. Use substring.');
  checkPieces(this, replacement.length);
  let [result, from, pieces] = ['', 0, 0];
  for (const match of text.matchAll(regex)) {
    result += text.slice(from, match.index) + expand(this, replacement, match);
    checkLength(this, result.length);
    checkPieces(this, (pieces += 2));
    from = match.index + match[0].length;
  }
  return result + text.slice(from);
}

function splitOn(this: RunContext, text: string, { regex, isEmpty }: Pattern, limit: number): string[] {
  const parts: string[] = [];
  let from = 0;
  for (const { index, 0: separator } of text.matchAll(regex)) {
    if (parts.length === limit - 1) break;
    if (separator === '' && (index === 0 || (isEmpty && index === text.length))) continue;
    checkPieces(this, parts.push(text.slice(from, index)));
    from = index + separator.length;
  }
  return [...parts, text.slice(from)];
}

/** With an empty pattern, Spark 3 drops the characters that are past the limit. */
function legacySplitOn(this: RunContext, text: string, pattern: Pattern, limit: number): string[] {
  if (!pattern.isEmpty || limit <= 0) return splitOn.call(this, text, pattern, limit);
  return splitOn.call(this, text, pattern, limit + 1).slice(0, limit);
}

/** A function whose first arguments are text and a pattern. */
function matching(
  others: SqlType[],
  result: SqlType,
  compute: Matching,
  options: Partial<FunctionDefinition>,
): FunctionDefinition {
  return perCall(() => {
    const compile = memoizeLast((pattern) => ({ ...translateJavaPattern(pattern), isEmpty: pattern === '' }));
    const guarded: Compute = function (text, pattern, ...rest) {
      try {
        return compute.call(this, text, compile(pattern, this), ...(rest as never[]));
      } catch (error) {
        throw regexEngineError(error);
      }
    };
    return typedFunction(['string', 'string', ...others], result, guarded, options);
  });
}

const test = (label: string): FunctionDefinition =>
  matching([], 'boolean', (text, { regex }) => text.search(regex) >= 0, { label });

const splitting = (compute: Matching): FunctionDefinition =>
  matching(['int'], 'array<string>', compute, { defaults: [-1] });

export const rlike = test('RLIKE');
export const regexp_like = test('REGEXP_LIKE');
export const regexp_extract = matching(['int'], 'string', extract, { defaults: [1] });
export const regexp_replace = matching(['string', 'int'], 'string', replace, { defaults: [1] });
export const split = withLegacy(splitting(splitOn), splitting(legacySplitOn));
