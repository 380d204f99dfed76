// Positions start at 1.
import { CinderError } from '../../base/cinder-error.js';
import { coerce } from '../values/cast.js';
import { type Compute, constant, derived, type Value } from '../values/expression.js';
import { checkLength, checkPieces, splitAt } from '../values/held-text.js';
import { inTurn } from '../values/in-turn.js';
import { caseWhen } from './choices.js';
import { lengthOf, slice, strip } from './code-points.js';
import {
  type Build,
  type Definition,
  type Definitions,
  forEachUse,
  lastResult,
  named,
  simple,
  taking,
} from './definition.js';
import { nullTest } from './logic.js';

function characters(text: string): string[] {
  checkPieces(text.length);
  return [...text];
}

function join(parts: readonly string[], separator: string): string {
  checkLength(parts.reduce((total, part) => total + part.length + separator.length, 0));
  return parts.join(separator);
}

function substring(text: string, position: number, length: number): string {
  const start = position < 0 ? lengthOf(text) + position : Math.max(position - 1, 0);
  return slice(text, Math.max(start, 0), Math.max(start + length, 0));
}

function locate(sought: string, text: string, from = 1): number {
  if (from < 1 || sought === '') return Number(from >= 1);
  const index = text.indexOf(sought, slice(text, 0, from - 1).length);
  return index < 0 ? 0 : lengthOf(text.slice(0, index)) + 1;
}

/** A null start gives 0, whatever the other two are. */
const locateFrom: Build = ([sought, text, given]) =>
  inTurn(given, [
    (from) =>
      caseWhen([
        nullTest(1)([from]),
        constant('int', 0),
        simple(['string', 'string', 'int'], 'int', locate).build([sought, text, from]),
      ]),
  ]);

/** JavaScript has no title case, which for a few letters, such as ß, is not upper case. */
function titleCase(word: string): string {
  const [first = ''] = word;
  const title = /\p{Changes_When_Titlecased}/u.test(first) ? first.toUpperCase() : first;
  if (!/^\P{Changes_When_Titlecased}?$/u.test(title))
    throw new CinderError('UNSUPPORTED', `A word that starts with ${first} is not supported. Use upper.`);
  return title + word.toLowerCase().slice(first.toLowerCase().length);
}

function repeat(text: string, times: number): string {
  checkLength(text.length * times);
  return text.repeat(Math.max(times, 0));
}

function pad(atStart: boolean): Definition {
  const compute = (text: string, length: number, filler: string): string => {
    const missing = length - lengthOf(text);
    if (missing <= 0 || filler === '') return slice(text, 0, Math.max(length, 0));
    const padding = slice(repeat(filler, Math.ceil(missing / lengthOf(filler))), 0, missing);
    return atStart ? padding + text : text + padding;
  };
  return simple(['string', 'int', 'string'], 'string', compute, { defaults: [' '] });
}

/** The characters to remove come first, if they are given. */
function trim(name: string, side: string): Definition {
  const build: Build = (operands) => trimming(side).build(operands.slice().reverse());
  return taking(1, 2, build, (a, b) => (b === undefined ? `${name}(${a})` : `TRIM(${side} ${a} FROM ${b})`));
}

function trimming(side: string): Definition {
  return forEachUse(() => {
    const setOf = lastResult((padding) => new Set(padding));
    const compute = (text: string, padding = ' '): string =>
      strip(text, setOf(padding), side !== 'TRAILING', side !== 'LEADING');
    return simple(['string', 'string'], 'string', compute, { least: 1 });
  });
}

function translate(text: string, from: string, to: string): string {
  const targets = characters(to);
  const replacements = new Map<string, string>();
  characters(from).forEach((source, i) => {
    if (!replacements.has(source)) replacements.set(source, (targets[i] ?? '').replace('\0', ''));
  });
  return characters(text)
    .map((character) => replacements.get(character) ?? character)
    .join('');
}

function splitPart(text: string, separator: string, part: number): string {
  if (part === 0)
    throw new CinderError('INVALID_VALUE', 'There is no part 0. Count from 1, or back from -1.');
  return (separator === '' ? [text] : splitAt(text, separator)).at(part > 0 ? part - 1 : part) ?? '';
}

/** Unlike `strict`, it takes any number of operands. */
const concat: Build = (given) => {
  const operands = given.map((operand) => coerce(operand, 'string'));
  return derived('string', operands, (row) => {
    let text = '';
    for (const operand of operands) {
      const part = operand.evaluate(row) as string | null;
      if (part === null) return null;
      checkLength(text.length + part.length);
      text += part;
    }
    return text;
  });
};

const concatWithSeparator: Build = (given) => {
  const [separator, ...parts] = given.map((operand, i) =>
    i > 0 && operand.type === 'array<string>' ? operand : coerce(operand, 'string'),
  );
  return derived('string', given, (row): Value => {
    const between = separator.evaluate(row) as string | null;
    const texts: string[] = [];
    for (const part of parts) {
      const value = part.evaluate(row) as string | null | (string | null)[];
      for (const text of Array.isArray(value) ? value : [value])
        if (text !== null) checkPieces(texts.push(text));
    }
    return between === null ? null : join(texts, between);
  });
};

export function stringFunctions(): Definitions {
  const mapping = (compute: (text: string) => string): Definition =>
    simple(['string'], 'string', (text) => {
      checkLength(text.length);
      return compute(text);
    });
  const test = (compute: Compute): Definition => simple(['string', 'string'], 'boolean', compute);
  const counted = (compute: Compute): Definition => simple(['string', 'int'], 'string', compute);
  return {
    ...named('length len char_length character_length', simple(['string'], 'int', lengthOf)),
    ...named(
      'lower lcase',
      mapping((text) => text.toLowerCase()),
    ),
    ...named(
      'upper ucase',
      mapping((text) => text.toUpperCase()),
    ),
    ...named(
      'substring substr',
      simple(['string', 'int', 'int'], 'string', substring, { defaults: [2 ** 31 - 1] }),
    ),
    ...named('locate position', { arity: [2, 3], defaults: [1], build: locateFrom }),
    initcap: mapping((text) => splitAt(text, ' ').map(titleCase).join(' ')),
    instr: simple(['string', 'string'], 'int', (text, sought) => locate(sought, text)),
    left: counted((text, length) => substring(text, 1, length)),
    right: counted((text, length) => slice(text, Math.max(lengthOf(text) - length, 0))),
    repeat: counted(repeat),
    reverse: mapping((text) => characters(text).reverse().join('')),
    ascii: simple(['string'], 'int', (text) => text.codePointAt(0) ?? 0),
    trim: trim('trim', 'BOTH'),
    ltrim: trim('ltrim', 'LEADING'),
    rtrim: trim('rtrim', 'TRAILING'),
    btrim: trimming('BOTH'),
    lpad: pad(true),
    rpad: pad(false),
    concat: taking(0, Infinity, concat),
    concat_ws: taking(1, Infinity, concatWithSeparator),
    replace: simple(
      ['string', 'string', 'string'],
      'string',
      (text, from, to) => (from === '' ? text : join(splitAt(text, from), to)),
      { defaults: [''] },
    ),
    translate: simple(['string', 'string', 'string'], 'string', translate),
    split_part: simple(['string', 'string', 'int'], 'string', splitPart),
    contains: test((text, part) => text.includes(part)),
    startswith: test((text, part) => text.startsWith(part)),
    endswith: test((text, part) => text.endsWith(part)),
  };
}
