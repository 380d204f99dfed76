// Compares the built RegexTokenizer with Java 17 on random patterns. Usage: run.mjs [COUNT] [SEED]
import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { isDeepStrictEqual } from 'node:util';
import { CinderError, RegexTokenizer } from 'cinderml';
import { seeded } from '../../support/random.js';
import { drawCase } from './draw.mjs';

const [count = 20_000, seed = 1] = process.argv.slice(2).map(Number);
const random = seeded(seed);
const cases = Array.from({ length: count }, () => drawCase(random));

const hex = (text) => Buffer.from(text, 'utf16le').swap16().toString('hex');
const input = cases
  .map(({ pattern, texts, astral }) => [pattern, ...texts, astral].map(hex).join())
  .join('\n');
const program = fileURLToPath(new URL('Matches.java', import.meta.url));
const answers = execFileSync('java', [program], { input, maxBuffer: Infinity }).toString().trim().split('\n');

/** Where Java has looked at half a surrogate pair, the two may differ: see docs/text.md. */
const mayHalve = (pattern, answer) =>
  /\(\?<[=!]/.test(pattern) ||
  answer[0].includes('') ||
  !answer.flat().every((token) => token.isWellFormed());

function judge({ pattern, texts, astral }, expected) {
  let stages;
  try {
    const params = { inputCol: 'x', outputCol: 'y', pattern, minTokenLength: 0, toLowercase: false };
    stages = [false, true].map((gaps) => new RegexTokenizer({ ...params, gaps }));
  } catch (error) {
    if (!(error instanceof CinderError)) throw error;
    if (!expected) return 'malformed in both';
    return error.code === 'UNSUPPORTED' ? 'refused' : `FAIL: ${error.message}`;
  }
  if (!expected) return 'FAIL: Java finds it malformed';
  for (const [i, x] of (mayHalve(pattern, expected.at(-1)) ? texts : [...texts, astral]).entries()) {
    const actual = stages.map((stage) => stage.transformRow({ x }).y);
    if (!isDeepStrictEqual(actual, expected[i]))
      return `FAIL: ${JSON.stringify({ x, actual, java: expected[i] })}`;
  }
  return 'the same';
}

const totals = {};
cases.forEach((each, i) => {
  const verdict = judge(each, JSON.parse(answers[i]));
  if (verdict.startsWith('FAIL')) console.log(JSON.stringify(each.pattern), verdict);
  const [kind] = verdict.split(':');
  totals[kind] = (totals[kind] ?? 0) + 1;
});
console.log(totals);
process.exitCode = totals.FAIL ? 1 : 0;
