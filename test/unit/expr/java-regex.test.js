// What patterns match is in the RegexTokenizer fixtures, and `java/run.mjs` compares random ones with Java.
import { RegexTokenizer } from 'cinderml';
import { expect, test } from 'vitest';
import { translateJavaPattern } from '../../../bindings/expr/java-regex/translate.js';
import { expectError } from '../../support/library.js';

const tokensOf = (x, params) =>
  new RegexTokenizer({ inputCol: 'x', outputCol: 'y', ...params }).transformRow({ x }).y;

test.each([
  ['\\Ga', /\\G/],
  ['\\X', /grapheme/],
  ['\\b{g}', /grapheme/],
  ['\\N{DIGIT ONE}', /named character/],
  ['(?c)a', /flag c/],
  ['\\p{InTibetan}', /Unicode block \\p\{InTibetan\}/],
  ['\\p{javaJavaIdentifierPart}', /javaJavaIdentifierPart/],
  ['(a)?\\1', /back-reference to group 1/],
  ['(a)|b\\1', /back-reference to group 1/],
  ['(a)(?i)\\1', /back-reference under the flag i/],
  ['(?:|a)*', /may match nothing/],
  ['(?:a|^){2}', /may match nothing/],
  ['(?<=a*)b', /look-behind/],
  ['(?<=(?>a|ab))', /atomic group/],
  ['a{2}{3}', /follows another/],
  ['[a&&]', /&&/],
  ['(?x)a{1, 2}', /misplaced space/],
  ['(?x)[a b]', /inside a class/],
])('refusal %# names its construct', (pattern, name) => {
  expectError(() => new RegexTokenizer({ pattern }), 'UNSUPPORTED', name);
  expectError(() => new RegexTokenizer().setPattern(pattern), 'UNSUPPORTED', /^RegexTokenizer: /);
});

test('a malformed pattern is told with its place', () => {
  expectError(() => new RegexTokenizer({ pattern: 'a)bc' }), 'INVALID_PARAM', /unmatched \) before "\)bc"/);
});

test("groups keep Java's numbers as names", () => {
  const { regex } = translateJavaPattern('(a)\\s*+(?<second>b)');
  expect(regex.global).toBe(true);
  expect(regex.exec('a  b').groups).toMatchObject({ $1: 'a', $2: 'b' });
});

test('a surrogate pair is never cut', () => {
  expect(tokensOf('a😀b', { pattern: '' })).toEqual(['a', '😀', 'b']);
  expect(tokensOf('a😀b', { pattern: '\\B' })).toEqual(['a😀b']);
  expect(tokensOf('a😀b', { pattern: '(?<=\\p{So})' })).toEqual(['a😀', 'b']);
});

test('members of a class that overlap do not multiply the backtracking', () => {
  expect(tokensOf('a'.repeat(200), { pattern: '[\\D\\Sa]+!', gaps: false })).toEqual([]);
});
