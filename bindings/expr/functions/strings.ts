// Positions start at 1.
import { CinderError } from '../../base/errors.js';
import type { RunContext } from '../../columns/scalar-function.js';
import { elementType, isArrayType, isScalar } from '../../types/data-type.js';
import { boundCall, type Compute, constant } from '../bound.js';
import { cast, coerce } from '../casts.js';
import { letBinding } from '../let-binding.js';
import { checkLength, checkPieces, splitAt } from '../text-budget.js';
import { lengthOf, slice, strip } from './code-points.js';
import { caseWhen } from './conditional.js';
import {
  type Bind,
  defineFunction,
  type FunctionDefinition,
  memoizeLast,
  perCall,
  typedFunction,
  withLegacy,
} from './definition.js';
import { isnull } from './predicates.js';

function characters(context: RunContext, text: string): string[] {
  checkPieces(context, text.length);
  return [...text];
}

function join(context: RunContext, parts: readonly string[], separator: string): string {
  checkLength(
    context,
    parts.reduce((total, part) => total + part.length + separator.length, 0),
  );
  return parts.join(separator);
}

function substringOf(text: string, position: number, length: number): string {
  const start = position < 0 ? lengthOf(text) + position : Math.max(position - 1, 0);
  return slice(text, Math.max(start, 0), Math.max(start + length, 0));
}

function positionOf(sought: string, text: string, from = 1): number {
  if (from < 1 || sought === '') return Number(from >= 1);
  const index = text.indexOf(sought, slice(text, 0, from - 1).length);
  return index < 0 ? 0 : lengthOf(text.slice(0, index)) + 1;
}

/** A null start gives 0, whatever the other two are. */
const locateFrom: Bind = ([sought, text, given], mode) =>
  letBinding(given, [
    (from) =>
      caseWhen.bind(
        [
          isnull.bind([from], mode),
          constant('int', 0),
          typedFunction(['string', 'string', 'int'], 'int', positionOf).bind([sought, text, from], mode),
        ],
        mode,
      ),
  ]);

/** JavaScript has no title case, which for a few letters, such as ß, is not upper case. */
function titleCase(word: string): string {
  const [first = ''] = word;
  const title = /\p{Changes_When_Titlecased}/u.test(first) ? first.toUpperCase() : first;
  if (!/^\P{Changes_When_Titlecased}?$/u.test(title))
    throw new CinderError('UNSUPPORTED', `A word that starts with ${first} is not supported. Use upper.`);
  return title + word.toLowerCase().slice(first.toLowerCase().length);
}

/** Spark 3 changes the first UTF-16 unit of the lower case, and only where that gives one unit again. */
function legacyTitleCase(word: string): string {
  const lowered = word.toLowerCase();
  const first = lowered.charAt(0);
  return first.toUpperCase().length === 1 ? titleCase(first) + lowered.slice(1) : lowered;
}

function repeated(context: RunContext, text: string, times: number): string {
  checkLength(context, text.length * times);
  return text.repeat(Math.max(times, 0));
}

function pad(atStart: boolean): FunctionDefinition {
  const compute: Compute = function (text: string, length: number, filler: string) {
    const missing = length - lengthOf(text);
    if (missing <= 0 || filler === '') return slice(text, 0, Math.max(length, 0));
    const padding = slice(repeated(this, filler, Math.ceil(missing / lengthOf(filler))), 0, missing);
    return atStart ? padding + text : text + padding;
  };
  return typedFunction(['string', 'int', 'string'], 'string', compute, { defaults: [' '] });
}

/** The characters to remove come first, if they are given. */
function trimOf(name: string, side: string): FunctionDefinition {
  const bind: Bind = (operands, mode) => trimming(side).bind(operands.slice().reverse(), mode);
  return defineFunction(1, 2, bind, ([a, b]) =>
    b === undefined ? `${name}(${a})` : `TRIM(${side} ${a} FROM ${b})`,
  );
}

function trimming(side: string): FunctionDefinition {
  return perCall(() => {
    const setOf = memoizeLast((padding) => new Set(padding));
    const compute: Compute = function (text, padding = ' ') {
      return strip(text, setOf(padding, this), side !== 'TRAILING', side !== 'LEADING');
    };
    return typedFunction(['string', 'string'], 'string', compute, { least: 1 });
  });
}

function translated(this: RunContext, text: string, from: string, to: string): string {
  const targets = characters(this, to);
  const replacements = new Map<string, string>();
  characters(this, from).forEach((source, i) => {
    if (!replacements.has(source)) replacements.set(source, (targets[i] ?? '').replace('\0', ''));
  });
  return characters(this, text)
    .map((character) => replacements.get(character) ?? character)
    .join('');
}

function replaced(this: RunContext, text: string, from: string, to: string): string {
  return from === '' ? text : join(this, splitAt(this, text, from), to);
}

function splitPart(this: RunContext, text: string, separator: string, part: number): string {
  if (part === 0)
    throw new CinderError('INVALID_VALUE', 'There is no part 0. Count from 1, or back from -1.');
  return (separator === '' ? [text] : splitAt(this, text, separator)).at(part > 0 ? part - 1 : part) ?? '';
}

/** Unlike `strict`, it takes any number of operands. */
const concatenate: Bind = (given, mode) => {
  const operands = given.map((operand) => coerce(operand, 'string', mode));
  return boundCall('string', (values, context) => {
    let text = '';
    for (const operand of operands) {
      const part = operand.row(values, context) as string | null;
      if (part === null) return null;
      checkLength(context, text.length + part.length);
      text += part;
    }
    return text;
  });
};

const concatWithSeparator: Bind = (given, mode) => {
  const [separator, ...parts] = given.map((operand, i) =>
    i > 0 && isArrayType(operand.type) && isScalar(elementType(operand.type))
      ? cast(operand, 'array<string>')
      : coerce(operand, 'string', mode),
  );
  return boundCall('string', (values, context) => {
    const between = separator.row(values, context) as string | null;
    const texts: string[] = [];
    for (const part of parts) {
      const value = part.row(values, context) as string | null | (string | null)[];
      for (const text of Array.isArray(value) ? value : [value])
        if (text !== null) checkPieces(context, texts.push(text));
    }
    return between === null ? null : join(context, texts, between);
  });
};

const mapping = (compute: (text: string, context: RunContext) => string): FunctionDefinition =>
  typedFunction(['string'], 'string', function (text) {
    checkLength(this, text.length);
    return compute(text, this);
  });
const eachWord = (change: (word: string) => string): FunctionDefinition =>
  mapping((text, context) => splitAt(context, text, ' ').map(change).join(' '));
const test = (compute: Compute): FunctionDefinition =>
  typedFunction(['string', 'string'], 'boolean', compute);
const withCount = (compute: Compute): FunctionDefinition =>
  typedFunction(['string', 'int'], 'string', compute);

export const length = typedFunction(['string'], 'int', lengthOf);
export const lower = mapping((text) => text.toLowerCase());
export const upper = mapping((text) => text.toUpperCase());
export const substring = typedFunction(['string', 'int', 'int'], 'string', substringOf, {
  defaults: [2 ** 31 - 1],
});
export const locate = { ...defineFunction(2, 3, locateFrom), defaults: [1] };
export const initcap = withLegacy(eachWord(titleCase), eachWord(legacyTitleCase));
export const instr = typedFunction(['string', 'string'], 'int', (text, sought) => positionOf(sought, text));
export const left = withCount((text, length) => substringOf(text, 1, length));
export const right = withCount((text, length) => slice(text, Math.max(lengthOf(text) - length, 0)));
export const repeat = withCount(function (text, times) {
  return repeated(this, text, times);
});
export const reverse = mapping((text, context) => characters(context, text).reverse().join(''));
export const ascii = typedFunction(['string'], 'int', (text) => text.codePointAt(0) ?? 0);
export const trim = trimOf('trim', 'BOTH');
export const ltrim = trimOf('ltrim', 'LEADING');
export const rtrim = trimOf('rtrim', 'TRAILING');
export const btrim = trimming('BOTH');
export const lpad = pad(true);
export const rpad = pad(false);
export const concat = defineFunction(0, Infinity, concatenate);
export const concat_ws = defineFunction(1, Infinity, concatWithSeparator);
export const replace = typedFunction(['string', 'string', 'string'], 'string', replaced, { defaults: [''] });
export const translate = typedFunction(['string', 'string', 'string'], 'string', translated);
export const split_part = typedFunction(['string', 'string', 'int'], 'string', splitPart);
export const contains = test((text, part) => text.includes(part));
export const startswith = test((text, part) => text.startsWith(part));
export const endswith = test((text, part) => text.endsWith(part));
