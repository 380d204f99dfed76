import { CinderError } from '../../../base/errors.js';
import { areDistinct, MAX_KEYS } from '../../../base/safe-map.js';
import { listOf, type Rule, where } from '../../../base/validation.js';
import type { Word } from '../../../columns/words.js';

export function vocabularyOf<W extends Word>(word: Rule<W>): Rule<readonly W[]> {
  const expected = `an array of at most ${MAX_KEYS} strings, none of them repeated`;
  return where(
    listOf(word) as Rule<readonly W[]>,
    expected,
    (words) => words.length <= MAX_KEYS && areDistinct(words),
  );
}

/** The first `limit` in order, of the positions below `count` that qualify. Most are never sorted. */
export function topPositions(
  count: number,
  limit: number,
  qualifies: (position: number) => boolean,
  compare: (first: number, second: number) => number,
): number[] {
  let leaders: number[] = [];
  let last: number | undefined;
  for (let position = 0; position < count; position++) {
    if (!qualifies(position) || (last !== undefined && compare(position, last) >= 0)) continue;
    if (leaders.push(position) < 2 * limit) continue;
    leaders = leaders.sort(compare).slice(0, limit);
    last = leaders[limit - 1];
  }
  return leaders.sort(compare).slice(0, limit);
}

/** Spark breaks ties in UTF-16 order. It fails on a null there, which comes last here. */
const precedes = (a: Word, b: Word): boolean => a !== null && (b === null || a < b);

/** The positions of the most frequent words, of those that qualify. */
export function mostFrequent(
  words: readonly Word[],
  counts: Float64Array,
  limit: number,
  qualifies: (position: number) => boolean,
): number[] {
  const compare = (a: number, b: number): number =>
    counts[b] - counts[a] || (precedes(words[a], words[b]) ? -1 : 1);
  // Comparing words is slow, so those that are too rare to be chosen are ruled out first.
  const ascending = counts.filter((_, position) => qualifies(position)).sort();
  const least = ascending[Math.max(0, ascending.length - limit)];
  const isCandidate = (position: number): boolean => counts[position] >= least && qualifies(position);
  const chosen = topPositions(words.length, limit, isCandidate, compare);
  if (chosen.length <= MAX_KEYS) return chosen;
  const reason = `A vocabulary holds at most ${MAX_KEYS} words. Leave out the rare ones.`;
  throw new CinderError('TOO_LARGE', reason);
}
