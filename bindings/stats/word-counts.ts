import type { ArrayColumn } from '../columns/array-column.js';
import { StringColumn } from '../columns/string-column.js';
import { distinctWords } from '../columns/words.js';
import type { Accumulator } from './accumulator.js';

/** Distinct words, how often each occurs, and in how many documents. */
export interface WordCounts {
  readonly words: StringColumn;
  readonly counts: Float64Array;
  readonly documents: Float64Array;
}

const noCounts = (words: StringColumn): WordCounts => ({
  words,
  counts: new Float64Array(words.length),
  documents: new Float64Array(words.length),
});

function countWords({ items, offsets }: ArrayColumn<StringColumn>): WordCounts {
  const { words, ids } = distinctWords(items);
  const result = noCounts(words);
  const { counts, documents } = result;
  const lastSeen = new Uint32Array(words.length);
  for (let row = 1, token = 0; row < offsets.length; row++) {
    for (const end = offsets[row]; token < end; token++) {
      const id = ids[token];
      counts[id]++;
      documents[id] += Number(lastSeen[id] !== row);
      lastSeen[id] = row;
    }
  }
  return result;
}

function merge(parts: readonly WordCounts[]): WordCounts {
  if (parts.length === 1) return parts[0];
  const { words, ids } = distinctWords(parts[0].words.concat(parts.slice(1).map((part) => part.words)));
  const result = noCounts(words);
  let next = 0;
  for (const { counts, documents } of parts) {
    for (let i = 0; i < counts.length; i++, next++) {
      result.counts[ids[next]] += counts[i];
      result.documents[ids[next]] += documents[i];
    }
  }
  return result;
}

/** Counts a batch at a time, in memory that follows the number of distinct words. */
export class WordCounter implements Accumulator<ArrayColumn<StringColumn>, WordCounts> {
  private parts = [
    noCounts(StringColumn.fromUtf8({ bytes: new Uint8Array(0), offsets: new Uint32Array(1) })),
  ];
  private waiting = 0;

  add(batch: ArrayColumn<StringColumn>): void {
    const part = countWords(batch);
    this.parts.push(part);
    // Merging only when as many words wait as have been merged keeps the cost linear.
    this.waiting += part.words.length;
    if (this.waiting >= this.parts[0].words.length) this.finish();
  }

  finish(): WordCounts {
    const filled = this.parts.filter((part) => part.words.length > 0);
    this.parts = [filled.length > 0 ? merge(filled) : this.parts[0]];
    this.waiting = 0;
    return this.parts[0];
  }
}
