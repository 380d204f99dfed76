import { CinderError, quote } from '../../../base/errors.js';
import { checkDenseRows } from '../../../base/limits.js';
import { positionsOf } from '../../../base/safe-map.js';
import type { DenseRows } from '../../../base/typed-arrays.js';
import type { ArrayColumn } from '../../../columns/array-column.js';
import type { StringColumn } from '../../../columns/string-column.js';
import { VectorColumn } from '../../../columns/vector-column.js';
import { distinctWords, type Word } from '../../../columns/words.js';
import { copyRange, DenseVector, type Vector, zeros } from '../../../types/vector.js';
import { averageVectors, measureCosines } from '../../../wasm/word-vectors.js';
import { topPositions } from '../text/ranking.js';

export interface Synonym {
  word: string;
  /** The cosine of the angle between the two vectors. */
  similarity: number;
}

/** A vector for each word, and what can be asked of them. */
export class WordVectors {
  readonly matrix: DenseRows;
  private readonly positions: ReadonlyMap<Word, number>;

  constructor(
    private readonly words: readonly string[],
    values: Float32Array,
  ) {
    this.matrix = { rows: words.length, size: values.length / words.length, values };
    this.positions = positionsOf(words);
  }

  /** An unknown word counts as zeros, so it still shortens the mean, as in Spark. */
  mean(document: readonly Word[]): DenseVector {
    const { size, values } = this.matrix;
    const sum = zeros(size);
    for (const word of document) {
      const position = this.positions.get(word);
      if (position === undefined) continue;
      for (let slot = 0, start = position * size; slot < size; slot++) sum[slot] += values[start + slot];
    }
    const scale = 1 / Math.max(1, document.length);
    for (let slot = 0; slot < size; slot++) sum[slot] *= scale;
    return new DenseVector(sum);
  }

  means({ items, offsets }: ArrayColumn<StringColumn>): VectorColumn {
    checkDenseRows(offsets.length - 1, this.matrix.size);
    const { words, ids } = distinctWords(items);
    const positions = new Int32Array(words.strings().map((word) => this.positions.get(word) ?? -1));
    return new VectorColumn(averageVectors(this.matrix, positions, ids, offsets));
  }

  nearWord(word: string, count: number): Synonym[] {
    const position = this.positions.get(word);
    if (position === undefined) {
      const reason = `${quote(word)} is not in the vocabulary. Case matters, and words rarer than minCount are left out; getVectors() lists the rest.`;
      throw new CinderError('INVALID_VALUE', reason);
    }
    const { size, values } = this.matrix;
    return this.#nearest(copyRange(values, position * size, (position + 1) * size), count, position);
  }

  nearVector(vector: Vector, count: number): Synonym[] {
    if (vector.size !== this.matrix.size) {
      const reason = `The vector has size ${vector.size}, but the words' vectors have size ${this.matrix.size}.`;
      throw new CinderError('SIZE_MISMATCH', reason);
    }
    if (!vector.values.every(Number.isFinite))
      throw new CinderError('INVALID_VALUE', 'The vector holds NaN or an infinity, so it has no direction.');
    return this.#nearest(vector.toArray(), count);
  }

  #nearest(query: readonly number[], count: number, except?: number): Synonym[] {
    const norm = query.reduce((length, value) => Math.hypot(length, value), 0) || 1;
    const direction = query.map((value) => value / norm);
    const cosines = measureCosines(this.matrix, direction);
    const compare = (a: number, b: number): number => cosines[b] - cosines[a] || a - b;
    const found = topPositions(cosines.length, count, (position) => position !== except, compare);
    return found.map((position) => ({ word: this.words[position], similarity: cosines[position] }));
  }
}
