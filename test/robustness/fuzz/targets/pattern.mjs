import assert from 'node:assert/strict';
import { CinderError, DataFrame, RegexTokenizer } from 'cinderml';
import { unlessSlow } from '../../../support/unless-slow.js';

const TEXTS = ['Ab, c1\r\n', '', 'é😀 aa'];
const frame = DataFrame.fromColumns({ x: TEXTS });

export const samples = () => [
  '\\s+',
  '[^a-c\\d&&[^\\x{1F600}]]+|\\Q.*\\E',
  '(?i)(?<constructor>a|b)(?-i)\\k<constructor>\\1{1,3}?',
  '(?x) ^ (?: \\w++ | (?>,\\h) ) $ # note\n',
  '(?<=[a-z]{1,2})(?!\\R)(?sm:.)\\Z',
  '\\p{Alpha}\\P{IsGreek}?\\0101*\\u00e9|\\cA',
  '(?iu)[é-ü]\\B',
];
export const words = [
  ...'( ) (?: (?= (?<! (?> (?<a> (?U) (?x) (?d) [ ] [^ && - | * + ? *+ {2} {0,} {0} ^ $ . \\ \\1 \\Q \\E'.split(
    ' ',
  ),
  ...'\\w \\W \\R \\v \\z \\x{ \\ud83d \\p{ } \\p{constructor} \\p{Is__proto__} \\p{sc=Han} \\k<toString> (a) (|)'.split(
    ' ',
  ),
];

export function run(bytes) {
  const params = {
    inputCol: 'x',
    outputCol: 'y',
    pattern: new TextDecoder().decode(bytes),
    toLowercase: false,
  };
  try {
    const stage = new RegexTokenizer({ ...params, gaps: bytes.length % 2 === 0 });
    unlessSlow(() => {
      const tokens = stage.transform(frame).column('y').toArray();
      assert.deepEqual(
        tokens,
        TEXTS.map((x) => stage.transformRow({ x }).y),
      );
      tokens.forEach((row, i) => assert(row.every((token) => TEXTS[i].includes(token))));
    });
  } catch (error) {
    // The engine may find a translation too large, but never malformed.
    const complaint = error instanceof CinderError && error.cause?.message.split(': ').at(-1);
    if (complaint) assert.match(complaint, /too large|too many|stack/i);
    throw error;
  }
}
