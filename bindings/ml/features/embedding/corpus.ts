import { CinderError } from '../../../base/errors.js';
import { detached } from '../../../base/text.js';
import { GrowingArray } from '../../../base/typed-arrays.js';
import type { StringColumn } from '../../../columns/string-column.js';
import { dropNegative } from '../../../columns/words.js';
import type { Sentences } from '../../../wasm/skip-gram.js';
import { mostFrequent } from '../text/ranking.js';

/**
 * The Huffman tree of words whose counts descend. For each word, and then each inner node but the root, it
 * holds twice the parent's number among the inner nodes, plus the branch that leads down from there.
 */
export function huffmanParents(counts: readonly number[]): Int32Array {
  const leaves = counts.length;
  const weights = new Float64Array(2 * leaves - 1);
  weights.set(counts);
  const parents = new Int32Array(2 * leaves - 2);
  // Inner nodes are made in order of weight, so the lightest of all heads one of two queues.
  for (let link = 0, leaf = leaves - 1, inner = leaves; link < parents.length; link++) {
    const parent = leaves + (link >> 1);
    const child = leaf >= 0 && (inner === parent || weights[leaf] < weights[inner]) ? leaf-- : inner++;
    parents[child] = link;
    weights[parent] += weights[child];
  }
  return parents;
}

export interface Vocabulary {
  /** The most frequent first. */
  readonly words: string[];
  readonly counts: number[];
  /** For each of the words that it was chosen from, the position in `words`, or -1. */
  readonly ranks: Int32Array;
}

/** Numbers the words by frequency, and drops the rare ones. */
export function chooseVocabulary(distinct: StringColumn, counts: Float64Array, minCount: number): Vocabulary {
  const words = distinct.strings();
  const qualifies = (id: number): boolean => counts[id] >= minCount && words[id] !== null;
  const chosen = mostFrequent(words, counts, Infinity, qualifies);
  if (chosen.length === 0) {
    const reason = `No word occurs as often as minCount, which is ${minCount}. Lower it, or give more text.`;
    throw new CinderError('EMPTY_INPUT', reason);
  }
  const ranks = new Int32Array(words.length).fill(-1);
  chosen.forEach((id, rank) => (ranks[id] = rank));
  return { words: chosen.map((id) => detached(words[id]!)), counts: chosen.map((id) => counts[id]), ranks };
}

/** Drops the words whose rank is -1, and then cuts each document into sentences. */
export function sentencesOf(ranks: Int32Array, documents: Uint32Array, longest: number): Sentences {
  const kept = dropNegative(ranks, documents);
  const offsets = new GrowingArray(Uint32Array, documents.length);
  for (let row = 1; row < documents.length; row++)
    for (let start = kept.offsets[row - 1]; start < kept.offsets[row]; start += longest) offsets.push(start);
  offsets.push(kept.ids.length);
  return { words: kept.ids, offsets: offsets.finish() };
}
