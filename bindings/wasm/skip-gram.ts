import { allocate } from './arrays.js';
import { forEachRange, longestRow } from './window.js';
import { withKernels } from './workspace.js';

/** The step size falls, and progress is reported, each time this many words have been seen. */
const WORDS_PER_STEP = 10_000;
const SMALLEST_RATE = 1e-4;
/** What `trainSentence` needs for a path, besides a vector. */
const PATH_FLOATS = 192;

export interface Sentences {
  /** Each word's position in the vocabulary. */
  readonly words: Int32Array;
  /** Divides the words into sentences. */
  readonly offsets: Uint32Array;
}

export interface Training {
  readonly vectorSize: number;
  readonly windowSize: number;
  readonly stepSize: number;
  readonly maxIter: number;
  readonly seed: number | bigint;
}

/** Trains a vector for each word of a vocabulary. Its state is outside linear memory between calls. */
export class SkipGram {
  private readonly wordCount: number;
  private readonly stride: number;
  private state?: { vectors: Float32Array; nodes: Float32Array; random: BigInt64Array };
  private seen = 0;
  private seenAtStep = 0;
  private rate: number;

  /** `parents` is the vocabulary's tree, as `trainSentence` takes it, and `corpusWords` the length of an epoch. */
  constructor(
    private readonly parents: Int32Array,
    private readonly corpusWords: number,
    private readonly training: Training,
    private readonly report: (fraction: number) => void,
  ) {
    this.wordCount = parents.length / 2 + 1;
    this.stride = Math.ceil(training.vectorSize / 4) * 4;
    this.rate = training.stepSize;
  }

  /** Goes on with these sentences, so many times over. */
  train(parts: readonly Sentences[], times: number): void {
    const { wordCount, stride, state } = this;
    const { vectorSize, windowSize, seed } = this.training;
    withKernels((kernels, space) => {
      const [vectors, nodes] = [state?.vectors, state?.nodes].map((saved) =>
        saved ? space.copy(Float32Array, saved) : space.zeros(Float32Array, wordCount * stride),
      );
      const tree = space.copy(Int32Array, this.parents);
      const random = space.copy(BigInt64Array, state?.random ?? [BigInt(seed)]);
      const scratch = space.reserve(Float32Array, PATH_FLOATS + stride);
      const longest = parts.reduce((most, { offsets }) => Math.max(most, longestRow(offsets)), 0);
      const text = space.reserve(Int32Array, Math.min(longest, WORDS_PER_STEP + 2 * windowSize));
      if (!state) kernels.randomizeVectors(vectors.address, wordCount, vectorSize, stride, random.address);

      const train = (sentence: Int32Array, first: number, end: number): void => {
        if (this.seen - this.seenAtStep >= WORDS_PER_STEP) this.step();
        const from = Math.max(0, first - windowSize);
        const inReach = sentence.subarray(from, end + windowSize);
        text.array.set(inReach);
        kernels.trainSentence(
          text.address,
          inReach.length,
          first - from,
          end - from,
          windowSize,
          this.rate,
          tree.address,
          wordCount,
          vectors.address,
          nodes.address,
          stride,
          random.address,
          scratch.address,
        );
        this.seen += end - first;
      };
      for (let time = 0; time < times; time++) {
        for (const { words, offsets } of parts) {
          for (let i = 1; i < offsets.length; i++) {
            const sentence = words.subarray(offsets[i - 1], offsets[i]);
            forEachRange(sentence.length, WORDS_PER_STEP, (first, end) => train(sentence, first, end));
          }
        }
      }
      const save = (
        into: Float32Array = allocate(Float32Array, wordCount * stride),
        from: Float32Array,
      ): Float32Array => {
        into.set(from);
        return into;
      };
      this.state = {
        vectors: save(state?.vectors, vectors.array),
        nodes: save(state?.nodes, nodes.array),
        random: random.array.slice(),
      };
    });
  }

  /** Row-major. This ends the training. */
  vectors(): Float32Array {
    const { wordCount, stride } = this;
    const { vectors } = this.state!;
    const size = this.training.vectorSize;
    for (let word = 1; size < stride && word < wordCount; word++)
      vectors.copyWithin(word * size, word * stride, word * stride + size);
    return vectors.subarray(0, wordCount * size);
  }

  private step(): void {
    const { stepSize, maxIter } = this.training;
    const fraction = (this.seenAtStep = this.seen) / (maxIter * this.corpusWords);
    this.rate = stepSize * Math.max(SMALLEST_RATE, 1 - fraction);
    this.report(fraction);
  }
}
