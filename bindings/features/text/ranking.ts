import { CinderError } from '../../errors/cinder-error.js';
import { listOf, type Rule, where } from '../../errors/rules.js';
import type { Word } from './words.js';

/** A Map can hold no more in V8. */
const LARGEST_VOCABULARY = 2 ** 24 - 1;

export function vocabularyOf<W extends Word>(word: Rule<W>): Rule<readonly W[]> {
  return where(
    listOf(word) as Rule<readonly W[]>,
    `an array of at most ${LARGEST_VOCABULARY} strings, none of them repeated`,
    (words) => words.length <= LARGEST_VOCABULARY && new Set(words).size === words.length,
  );
}

/** The first `limit` in order, of the positions below `count` that qualify. Most are never sorted. */
export function best(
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

/** The positions of the most frequent words. Of two that tie, the one that `precedes` comes first. */
export function mostFrequent(
  counts: Float64Array,
  limit: number,
  qualifies: (position: number) => boolean,
  precedes: (first: number, second: number) => boolean,
): number[] {
  const chosen = best(
    counts.length,
    limit,
    qualifies,
    (a, b) => counts[b] - counts[a] || (precedes(a, b) ? -1 : 1),
  );
  if (chosen.length <= LARGEST_VOCABULARY) return chosen;
  throw new CinderError(
    'TOO_LARGE',
    `A vocabulary holds at most ${LARGEST_VOCABULARY} words. Leave out the rare ones.`,
  );
}
