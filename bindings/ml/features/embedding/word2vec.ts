import { CinderError } from '../../../base/errors.js';
import { anyNumber, check, integerIn, text, where } from '../../../base/validation.js';
import type { ArrayColumn } from '../../../columns/array-column.js';
import { StringColumn } from '../../../columns/string-column.js';
import { VectorColumn } from '../../../columns/vector-column.js';
import type { Word } from '../../../columns/words.js';
import { learner } from '../../../exec/fit/learner.js';
import { DataFrame } from '../../../frame/data-frame.js';
import { TOKENS } from '../../../plan/accepted.js';
import type { Planner } from '../../../plan/planner.js';
import { checkNoNull } from '../../../plan/step.js';
import { adapt, type FitContext } from '../../../stats/accumulator.js';
import { seed } from '../../../stats/spark-random.js';
import type { Field } from '../../../types/field.js';
import { toVector, type VectorLike } from '../../../types/vector.js';
import { estimator, model } from '../../stage/define.js';
import type { Learning } from '../../stage/learning-estimator.js';
import { columnName, outputName, required, withDefault } from '../../stage/param.js';
import type { StageClass, StageState } from '../../stage/stage.js';
import { vocabularyOf } from '../text/ranking.js';
import { floats, packFloats } from './packed-floats.js';
import { type Embedding, wordTraining } from './training.js';
import { type Synonym, WordVectors } from './word-vectors.js';

const params = {
  /** The column of token arrays. */
  inputCol: required(columnName),
  /** The column of each document's mean word vector. */
  outputCol: outputName(),
  /** The size of each word's vector. */
  vectorSize: withDefault(integerIn(1), 100),
  /** How many words on each side are a word's context, at most. */
  windowSize: withDefault(integerIn(1), 5),
  /** A word that occurs less often than this is left out. */
  minCount: withDefault(integerIn(0), 5),
  /** A longer document is cut into sentences of this many words. No context crosses a cut. */
  maxSentenceLength: withDefault(integerIn(1), 1000),
  /** The number of passes over the text. */
  maxIter: withDefault(integerIn(0), 1),
  /** The first learning rate, which falls evenly to almost 0. */
  stepSize: withDefault(
    where(anyNumber, 'a number above 0', (step) => step > 0),
    0.025,
  ),
  /** Has no effect: training is always that of one partition, which is the most accurate. */
  numPartitions: withDefault(integerIn(1), 1),
  /** The same seed and text give the same vectors on every machine, though not Spark's. */
  seed: withDefault(seed, -1961189076),
};

const learnt = { words: vocabularyOf(text), vectors: floats };

/** A fitted Word2Vec. It turns a document into the mean of its words' vectors. */
export class Word2VecModel extends model({
  name: 'Word2VecModel',
  params,
  learnt,
  validate: ({ words, vectors }) =>
    (vectors.length === 0 || vectors.length % words.length !== 0) &&
    'vectors must hold a vector of one size for each of the words.',
}) {
  /** A table of each `word` and its `vector`. A model that was trained here has the most frequent first. */
  getVectors(): DataFrame {
    const { matrix } = this.#vectors;
    return DataFrame.fromColumns({
      word: StringColumn.fromStrings(this.learnt.words),
      vector: new VectorColumn({ ...matrix, values: matrix.values.slice() }),
    });
  }

  /** The `num` words nearest to a word or a vector by cosine, nearest first. A word is not its own synonym. */
  findSynonyms(wordOrVector: string | VectorLike, num: number): Synonym[] {
    return this.withErrorContext(() => {
      const count = check('The number of synonyms', num, integerIn(1));
      return typeof wordOrVector === 'string'
        ? this.#vectors.nearWord(wordOrVector, count)
        : this.#vectors.nearVector(toVector(wordOrVector), count);
    });
  }

  override state(): StageState {
    return { ...super.state(), learnt: { ...this.learnt, vectors: packFloats(this.learnt.vectors) } };
  }

  /** A copy has no need to pack the vectors. */
  override copy(): this {
    return new (this.constructor as StageClass<this>)(this.settings, super.state());
  }

  protected override plan(planner: Planner): void {
    const { inputCol, outputCol } = this.params;
    const vectors = this.#vectors;
    const field: Field = { name: outputCol, type: 'vector', size: vectors.matrix.size };
    const output = planner.map(planner.input(inputCol, TOKENS), field, {
      row: (words) => vectors.mean(words as Word[]),
      column: (documents) => vectors.means(documents),
    });
    planner.add(output);
  }

  get #vectors(): WordVectors {
    return this.once('wordVectors', () => new WordVectors(this.learnt.words, this.learnt.vectors));
  }
}

/** Training gives all words a common direction, which inflates every cosine. Without it they follow meaning better. */
function centre(vectors: Float32Array, words: number): void {
  // A lone word would be left with zeros, like an unknown one.
  if (words === 1) return;
  const size = vectors.length / words;
  const sums = new Float64Array(size);
  for (let i = 0; i < vectors.length; i++) sums[i % size] += vectors[i];
  for (let i = 0; i < vectors.length; i++) vectors[i] -= sums[i % size] / words;
}

/** Learns a vector for each word from the words around it: skip-gram with hierarchical softmax. The vectors' mean is 0. */
export class Word2Vec extends estimator({
  name: 'Word2Vec',
  params,
  model: Word2VecModel,
  spark: 'feature',
}) {
  override learn(planner: Planner, context: FitContext): Learning<typeof learnt> {
    const { inputCol, outputCol, stepSize } = this.params;
    const finish = (trained: Embedding): Embedding => {
      centre(trained.vectors, trained.words.length);
      if (trained.vectors.every(Number.isFinite)) return trained;
      const reason = `The vectors grew without bound. Lower stepSize, which is ${stepSize}.`;
      throw new CinderError('NOT_CONVERGED', reason);
    };
    return learner({
      inputs: [planner.input(inputCol, TOKENS)],
      outputs: [outputCol],
      firstPassShare: 0,
      accumulator: adapt(
        wordTraining(this.params, context),
        ([documents]: [ArrayColumn<StringColumn>]) => checkNoNull(documents),
        finish,
      ),
    });
  }
}
