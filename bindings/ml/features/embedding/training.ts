import { positionsOf } from '../../../base/safe-map.js';
import { checkAllocation, checkDenseSize } from '../../../base/sizes.js';
import type { ArrayColumn } from '../../../columns/array-column.js';
import type { StringColumn } from '../../../columns/string-column.js';
import { lookUp, type Word } from '../../../columns/words.js';
import { WordTally } from '../../../stats/word-counts.js';
import { type Sentences, SkipGram, type Training } from '../../../wasm/skip-gram.js';
import type { Report } from '../../stage/estimator.js';
import { noRows } from '../../stage/learner.js';
import { chooseVocabulary, huffmanParents, readCorpus, sentencesOf, type Vocabulary } from './corpus.js';

/** A stream of up to this many tokens is kept, and so read only once. */
const KEPT_TOKENS = 2 ** 20;
const FEWEST_GATHERED = 2 ** 16;

type Documents = ArrayColumn<StringColumn>;
type Settings = Training & { readonly minCount: number; readonly maxSentenceLength: number };

/** Trains on the documents that it keeps or, for a long stream, counts the words and then takes a pass an epoch. */
export class WordTraining {
  private kept: Documents[] = [];
  private keptTokens = 0;
  private tally?: WordTally;
  private epochs?: { words: string[]; ranks: Map<Word, number>; network: SkipGram; left: number };
  private gathered: Sentences[] = [];
  private gatheredWords = 0;

  constructor(
    private readonly settings: Settings,
    private readonly report: Report,
    private readonly isStream: boolean,
  ) {}

  accumulate(documents: Documents): void {
    if (this.epochs) return this.gather(documents);
    this.kept.push(documents);
    this.keptTokens += documents.items.length + documents.length;
    if (!this.isStream || this.keptTokens <= KEPT_TOKENS) return;
    for (const each of this.kept.splice(0)) (this.tally ??= new WordTally()).add(each);
  }

  again(): boolean {
    if (this.tally) {
      const { words, counts } = this.tally.total();
      const vocabulary = chooseVocabulary(words, counts, this.settings.minCount);
      const network = this.networkFor(vocabulary);
      this.epochs = {
        words: vocabulary.words,
        ranks: positionsOf(vocabulary.words),
        network,
        left: this.settings.maxIter,
      };
      this.tally = undefined;
    }
    if (!this.epochs) return false;
    this.trainOnGathered();
    return this.epochs.left-- > 0;
  }

  finish(): { words: string[]; vectors: Float32Array } {
    if (this.epochs) return { words: this.epochs.words, vectors: this.epochs.network.vectors() };
    const [first, ...others] = this.kept;
    if (!first) throw noRows();
    const { vocabulary, sentences } = readCorpus(
      others.length > 0 ? first.concat(others) : first,
      this.settings,
    );
    const network = this.networkFor(vocabulary);
    network.train([sentences], this.settings.maxIter);
    return { words: vocabulary.words, vectors: network.vectors() };
  }

  private networkFor({ counts }: Vocabulary): SkipGram {
    const { vectorSize } = this.settings;
    checkDenseSize(vectorSize);
    checkAllocation('The word vectors', 8 * counts.length * vectorSize);
    const total = counts.reduce((sum, count) => sum + count);
    return new SkipGram(huffmanParents(counts), total, this.settings, this.report);
  }

  private gather({ items, offsets }: Documents): void {
    const { ranks } = this.epochs!;
    const sentences = sentencesOf(
      lookUp(items, (word) => ranks.get(word) ?? -1),
      offsets,
      this.settings.maxSentenceLength,
    );
    this.gathered.push(sentences);
    // Each training call copies all of the vectors, so it is given enough words to outweigh that.
    if ((this.gatheredWords += items.length + 1) > Math.max(FEWEST_GATHERED, ranks.size))
      this.trainOnGathered();
  }

  private trainOnGathered(): void {
    this.epochs!.network.train(this.gathered.splice(0), 1);
    this.gatheredWords = 0;
  }
}
