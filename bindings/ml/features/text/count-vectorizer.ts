import { CinderError, within } from '../../../base/errors.js';
import { positionsOf } from '../../../base/safe-map.js';
import { detached } from '../../../base/text.js';
import { check, flag, integerIn, nullable, numberIn, text } from '../../../base/validation.js';
import type { ArrayColumn } from '../../../columns/array-column.js';
import type { RunContext } from '../../../columns/scalar-function.js';
import type { StringColumn } from '../../../columns/string-column.js';
import { VectorColumn } from '../../../columns/vector-column.js';
import { dropNegative, lookUp, type Word } from '../../../columns/words.js';
import { learner } from '../../../exec/fit/learner.js';
import { TOKENS } from '../../../plan/accepted.js';
import type { Planner } from '../../../plan/planner.js';
import { checkNoNull } from '../../../plan/step.js';
import { adapt } from '../../../stats/accumulator.js';
import { WordCounter, type WordCounts } from '../../../stats/word-counts.js';
import type { Attribute, Field } from '../../../types/field.js';
import { SparseVector } from '../../../types/vector.js';
import { countHashes } from '../../../wasm/term-counts.js';
import { estimator, model } from '../../stage/define.js';
import type { Learning } from '../../stage/learning-estimator.js';
import type { GivenLearnt } from '../../stage/model.js';
import { columnName, outputName, required, type Settings, withDefault } from '../../stage/param.js';
import type { StageClass } from '../../stage/stage.js';
import { countIndices } from './hashing-tf.js';
import { mostFrequent, vocabularyOf } from './ranking.js';

const params = {
  /** The column of token arrays. */
  inputCol: required(columnName),
  /** The column of sparse count vectors. */
  outputCol: outputName(),
  /** The most terms to keep. The most frequent are kept, and ties go by alphabet. */
  vocabSize: withDefault(integerIn(1), 262144),
  /** The fewest documents that a term must be in. Below 1, it is a fraction of the documents. */
  minDF: withDefault(numberIn(0), 1),
  /** The most documents that a term may be in. Below 1, it is a fraction of the documents. */
  maxDF: withDefault(numberIn(0), 2 ** 63),
  /** A lower count in a document is ignored. Below 1, it is a fraction of the document's tokens. */
  minTF: withDefault(numberIn(0), 1),
  /** Whether a term that reaches `minTF` counts as 1. */
  binary: withDefault(flag, false),
};

const learnt = { vocabulary: vocabularyOf(nullable(text)) };

const countOrShare = (limit: number, total: number): number => (limit >= 1 ? limit : limit * total);

interface Counter {
  readonly positions: ReadonlyMap<Word, number>;
  readonly minTF: number;
  readonly binary: boolean;
}

function countDocument(tokens: readonly Word[], { positions, minTF, binary }: Counter): SparseVector {
  const found = new Int32Array(tokens.length);
  let known = 0;
  for (const token of tokens) {
    const position = positions.get(token);
    if (position !== undefined) found[known++] = position;
  }
  const { size, indices, values } = countIndices(found.subarray(0, known), positions.size, false);
  const least = countOrShare(minTF, tokens.length);
  const isKept = (_: number, entry: number): boolean => values[entry] >= least;
  const counts = values.filter(isKept).map((count) => (binary ? 1 : count));
  return new SparseVector(size, indices.filter(isKept), counts);
}

function countColumn(
  { items, offsets: tokens }: ArrayColumn<StringColumn>,
  { positions, minTF, binary }: Counter,
  context: RunContext,
): VectorColumn {
  const ids = lookUp(items, (word) => positions.get(word) ?? -1);
  const known = dropNegative(ids, tokens);
  const counting = { offsets: known.offsets, size: positions.size, binary: binary && minTF === 1 };
  const counts = countHashes(known.ids, counting, context.allocate);
  if (minTF === 1) return new VectorColumn(counts);
  const { offsets, indices, values } = counts;
  let kept = 0;
  for (let row = 1, entry = 0; row < offsets.length; row++) {
    const least = countOrShare(minTF, tokens[row] - tokens[row - 1]);
    for (; entry < offsets[row]; entry++) {
      if (values[entry] < least) continue;
      indices[kept] = indices[entry];
      values[kept++] = binary ? 1 : values[entry];
    }
    offsets[row] = kept;
  }
  return new VectorColumn({ ...counts, indices: indices.slice(0, kept), values: values.slice(0, kept) });
}

/** A fitted CountVectorizer. It ignores terms that are not in its vocabulary. */
export class CountVectorizerModel extends model({ name: 'CountVectorizerModel', params, learnt }) {
  /** A model that counts the given terms, each at its position in the list. */
  static fromVocabulary(
    vocabulary: readonly string[],
    settings?: Settings<typeof params>,
  ): CountVectorizerModel {
    const Class = CountVectorizerModel as unknown as StageClass<CountVectorizerModel>;
    return within({ source: Class.kind.name }, () => {
      const { length } = check('The vocabulary', vocabulary, learnt.vocabulary);
      if (length === 0)
        throw new CinderError('INVALID_ARGUMENT', 'The vocabulary is empty. Give at least one term.');
      return new Class(settings, { learnt: { vocabulary } }).setVocabSize(length);
    });
  }

  /** The term that each slot counts, the most frequent first. As in Spark, a null token is a term too. */
  get vocabulary(): readonly string[] {
    return this.learnt.vocabulary as readonly string[];
  }

  protected override plan(planner: Planner): void {
    const { inputCol, outputCol, minTF, binary } = this.params;
    const counter = { positions: this.once('positions', () => positionsOf(this.vocabulary)), minTF, binary };
    const size = this.vocabulary.length;
    const slots = (): Attribute[] => new Array(size).fill({ kind: 'numeric' });
    const field: Field = { name: outputCol, type: 'vector', size, slots };
    const output = planner.map(planner.input(inputCol, TOKENS), field, {
      row: (tokens) => countDocument(tokens as Word[], counter),
      column: (documents, context) => countColumn(documents, counter, context),
    });
    planner.add(output);
  }
}

function checkOrder(least: number, most: number, unit = ''): void {
  if (most >= least) return;
  const reason = `maxDF must be at least minDF, but they are ${most} and ${least}${unit}.`;
  throw new CinderError('INVALID_PARAM', reason);
}

/** Learns a vocabulary, and counts its terms in each document. */
export class CountVectorizer extends estimator({
  name: 'CountVectorizer',
  params,
  model: CountVectorizerModel,
  spark: 'feature',
}) {
  override learn(planner: Planner): Learning<typeof learnt> {
    const { inputCol, outputCol, vocabSize, minDF, maxDF } = this.params;
    if (minDF < 1 === maxDF < 1) checkOrder(minDF, maxDF);
    let rows = 0;
    const chooseVocabulary = ({ words, counts, documents }: WordCounts): GivenLearnt<typeof learnt> => {
      const [least, most] = [countOrShare(minDF, rows), countOrShare(maxDF, rows)];
      checkOrder(least, most, ` of the ${rows} documents`);
      const terms = words.strings();
      const qualifies = (id: number): boolean => documents[id] >= least && documents[id] <= most;
      const chosen = mostFrequent(terms, counts, vocabSize, qualifies).map((id) => terms[id]);
      return { vocabulary: chosen.map((term) => term && detached(term)) };
    };
    const countRows = ([batch]: [ArrayColumn<StringColumn>]): typeof batch => {
      rows += batch.length;
      return checkNoNull(batch);
    };
    return learner({
      inputs: [planner.input(inputCol, TOKENS)],
      outputs: [outputCol],
      accumulator: adapt(new WordCounter(), countRows, chooseVocabulary),
    });
  }
}
