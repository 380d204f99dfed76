import { forEachRange, longestRow } from '../base/ranges.js';
import { allocate } from '../base/typed-arrays.js';
import { withTeam } from './team.js';

/** The step size falls, and progress is reported, each time this many words have been seen. */
const WORDS_PER_STEP = 10_000;
const MIN_RATE = 1e-4;
/** What `trainSentences` needs for a path, besides a vector. */
const PATH_FLOATS = 192;
/**
 * Nearly every word moves the nodes near the root, so threads that shared those would wait on each other's caches.
 * Each has its own copy of this many, and the copies are averaged after each step.
 */
const OWN_NODES = 128;

export interface Sentences {
  /** Each word's position in the vocabulary. */
  readonly words: Int32Array;
  /** Divides the words into sentences. */
  readonly offsets: Uint32Array;
}

export interface SkipGramSettings {
  readonly vectorSize: number;
  readonly windowSize: number;
  readonly stepSize: number;
  readonly maxIter: number;
  readonly seed: number | bigint;
}

/** Sets each array to the mean of them all. */
function average([first, ...others]: readonly Float32Array[]): void {
  if (others.length === 0) return;
  for (const other of others) for (let i = 0; i < first.length; i++) first[i] += other[i];
  for (let i = 0; i < first.length; i++) first[i] /= others.length + 1;
  for (const other of others) other.set(first);
}

/** Trains a vector for each word of a vocabulary. Its state is outside linear memory between calls. */
export class SkipGram {
  private readonly wordCount: number;
  private readonly stride: number;
  private readonly wordVectors: Float32Array;
  private readonly nodeVectors: Float32Array;
  /** The generator's state, once training has begun. */
  private random?: bigint;
  private seen = 0;
  private seenAtStep = 0;
  private rate: number;

  /** `parents` is the vocabulary's tree, as `trainSentences` takes it, and `corpusWords` the length of an epoch. */
  constructor(
    private readonly parents: Int32Array,
    private readonly corpusWords: number,
    private readonly training: SkipGramSettings,
    private readonly report: (fraction: number) => void,
  ) {
    this.wordCount = parents.length / 2 + 1;
    this.stride = Math.ceil(training.vectorSize / 4) * 4;
    this.wordVectors = allocate(Float32Array, this.wordCount * this.stride);
    this.nodeVectors = allocate(Float32Array, this.wordCount * this.stride);
    this.rate = training.stepSize;
  }

  /** Goes on with these sentences, so many times over. */
  train(parts: readonly Sentences[], times: number): void {
    const { wordCount, stride } = this;
    const { vectorSize, windowSize, seed } = this.training;
    withTeam(this.corpusWords > WORDS_PER_STEP, (kernels, space, team) => {
      const vectors = space.copy(Float32Array, this.wordVectors);
      const nodes = space.copy(Float32Array, this.nodeVectors);
      const tree = space.copy(Int32Array, this.parents);
      const firstOwn = Math.max(0, wordCount - OWN_NODES);
      const perThread = Array.from({ length: team.threads }, (_, i) => ({
        random: space.copy(BigInt64Array, [(this.random ?? BigInt(seed)) + (BigInt(i) << 32n)]),
        ownNodes: space.copy(Float32Array, nodes.array.slice(firstOwn * stride)),
        scratch: space.reserve(Float32Array, PATH_FLOATS + stride).address,
      }));
      const [{ random, ownNodes }] = perThread;
      const longest = parts.reduce((most, { offsets }) => Math.max(most, longestRow(offsets)), 0);
      const room = WORDS_PER_STEP + Math.min(longest, WORDS_PER_STEP + 2 * windowSize);
      const text = space.reserve(Int32Array, room);
      const pieces = space.reserve(Int32Array, 4 * WORDS_PER_STEP);
      if (this.random === undefined)
        kernels.randomizeVectors(vectors.address, wordCount, vectorSize, stride, random.address);

      let [textLength, pieceCount] = [0, 0];
      const flush = (): void => {
        // prettier-ignore
        team.run(kernels.trainSentences, (share, shares) => [
          text.address, pieces.address, pieceCount, windowSize, this.rate, tree.address, wordCount,
          vectors.address, nodes.address, perThread[share].ownNodes.address, firstOwn, stride,
          perThread[share].random.address, perThread[share].scratch, share, shares,
        ]);
        average(perThread.slice(0, team.threads).map((each) => each.ownNodes.array));
        textLength = pieceCount = 0;
      };
      const queue = (sentence: Int32Array, first: number, end: number): void => {
        const isStepDue = this.seen - this.seenAtStep >= WORDS_PER_STEP;
        if (isStepDue || textLength >= WORDS_PER_STEP) flush();
        if (isStepDue) this.#lowerRate();
        const from = Math.max(0, first - windowSize);
        const inReach = sentence.subarray(from, end + windowSize);
        const shift = textLength - from;
        text.array.set(inReach, textLength);
        pieces.array.set(
          [textLength, first + shift, end + shift, (textLength += inReach.length)],
          4 * pieceCount++,
        );
        this.seen += end - first;
      };
      for (let time = 0; time < times; time++) {
        for (const { words, offsets } of parts) {
          for (let i = 1; i < offsets.length; i++) {
            const sentence = words.subarray(offsets[i - 1], offsets[i]);
            forEachRange(sentence.length, WORDS_PER_STEP, (first, end) => queue(sentence, first, end));
          }
        }
      }
      flush();
      nodes.array.set(ownNodes.array, firstOwn * stride);
      this.wordVectors.set(vectors.array);
      this.nodeVectors.set(nodes.array);
      this.random = random.array[0];
    });
  }

  /** Row-major. This ends the training. */
  vectors(): Float32Array {
    const { wordCount, stride, wordVectors: vectors } = this;
    const size = this.training.vectorSize;
    for (let word = 1; size < stride && word < wordCount; word++)
      vectors.copyWithin(word * size, word * stride, word * stride + size);
    return vectors.subarray(0, wordCount * size);
  }

  #lowerRate(): void {
    const { stepSize, maxIter } = this.training;
    const fraction = (this.seenAtStep = this.seen) / (maxIter * this.corpusWords);
    this.rate = stepSize * Math.max(MIN_RATE, 1 - fraction);
    this.report(fraction);
  }
}
