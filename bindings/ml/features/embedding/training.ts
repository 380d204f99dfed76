import { checkAllocation, checkDenseSize } from '../../../base/limits.js';
import { positionsOf } from '../../../base/safe-map.js';
import type { ArrayColumn } from '../../../columns/array-column.js';
import type { StringColumn } from '../../../columns/string-column.js';
import { distinctWords, lookUp, renumber, type Word } from '../../../columns/words.js';
import { type Accumulator, buffered, type FitContext } from '../../../stats/accumulator.js';
import { WordCounter } from '../../../stats/word-counts.js';
import { type Sentences, SkipGram, type SkipGramSettings } from '../../../wasm/skip-gram.js';
import { noRows } from '../../stage/learners.js';
import { chooseVocabulary, huffmanParents, sentencesOf, type Vocabulary } from './corpus.js';

/** A stream of up to this many tokens is kept, and so read only once. */
const KEPT_TOKENS = 2 ** 20;
const MIN_GATHERED = 2 ** 16;

type Documents = ArrayColumn<StringColumn>;
type Settings = SkipGramSettings & { readonly minCount: number; readonly maxSentenceLength: number };

export interface Embedding {
  readonly words: string[];
  readonly vectors: Float32Array;
}

function networkFor({ counts }: Vocabulary, settings: Settings, context: FitContext): SkipGram {
  checkDenseSize(settings.vectorSize);
  checkAllocation('The word vectors', 8 * counts.length * settings.vectorSize);
  const total = counts.reduce((sum, count) => sum + count);
  return new SkipGram(huffmanParents(counts), total, settings, context.report);
}

/** Counts the words in one pass, and then takes a pass for each epoch. */
function trainingByPasses(settings: Settings, context: FitContext): Accumulator<Documents, Embedding> {
  let counter: WordCounter | undefined = new WordCounter();
  let words: string[];
  let ranks: ReadonlyMap<Word, number>;
  let network: SkipGram;
  let epochs = 0;
  const gathered: Sentences[] = [];
  let gatheredWords = 0;
  const train = (): void => {
    network.train(gathered.splice(0), 1);
    gatheredWords = 0;
  };
  return {
    add(documents) {
      if (counter) return counter.add(documents);
      const { items, offsets } = documents;
      const ids = lookUp(items, (word) => ranks.get(word) ?? -1);
      gathered.push(sentencesOf(ids, offsets, settings.maxSentenceLength));
      // Each training call copies all of the vectors, so it is given enough words to outweigh that.
      if ((gatheredWords += items.length + 1) > Math.max(MIN_GATHERED, ranks.size)) train();
    },
    endPass() {
      if (counter) {
        const seen = counter.finish();
        const vocabulary = chooseVocabulary(seen.words, seen.counts, settings.minCount);
        network = networkFor(vocabulary, settings, context);
        words = vocabulary.words;
        ranks = positionsOf(words);
        counter = undefined;
      }
      train();
      return epochs++ < settings.maxIter;
    },
    finish: () => ({ words, vectors: network.vectors() }),
  };
}

export function wordTraining(settings: Settings, context: FitContext): Accumulator<Documents, Embedding> {
  let tokens = 0;
  return buffered<Documents, Embedding>(context, {
    overflows: (documents) => (tokens += documents.items.length + documents.length) > KEPT_TOKENS,
    whole([first, ...others]) {
      if (!first) throw noRows();
      const { items, offsets } = others.length > 0 ? first.concat(others) : first;
      const { words, ids } = distinctWords(items);
      const counts = new Float64Array(words.length);
      for (let i = 0; i < ids.length; i++) counts[ids[i]]++;
      const vocabulary = chooseVocabulary(words, counts, settings.minCount);
      const sentences = sentencesOf(renumber(ids, vocabulary.ranks), offsets, settings.maxSentenceLength);
      const network = networkFor(vocabulary, settings, context);
      network.train([sentences], settings.maxIter);
      return { words: vocabulary.words, vectors: network.vectors() };
    },
    streamed: () => trainingByPasses(settings, context),
  });
}
