import { allocate } from './arrays.js';
import { forEachRange, longestRow } from './window.js';
import { withKernels } from './workspace.js';

/** The step size falls, and progress is reported, each time this many words have been seen. */
const WORDS_PER_STEP = 10_000;
const SMALLEST_RATE = 1e-4;
/** What `trainSentence` needs for a path, besides a vector. */
const PATH_FLOATS = 192;

export interface Corpus {
  /** Each word's position in the vocabulary. */
  readonly words: Int32Array;
  /** Divides the words into sentences. */
  readonly offsets: Uint32Array;
  /** The vocabulary's tree, as `trainSentence` takes it. */
  readonly parents: Int32Array;
}

export interface Training {
  readonly vectorSize: number;
  readonly windowSize: number;
  readonly stepSize: number;
  readonly maxIter: number;
  readonly seed: number | bigint;
}

/** Trains a vector for each word of the vocabulary, and gives them row-major. */
export function trainSkipGram(
  { words, offsets, parents }: Corpus,
  { vectorSize: size, windowSize, stepSize, maxIter, seed }: Training,
  report: (fraction: number) => void,
): Float32Array {
  const wordCount = parents.length / 2 + 1;
  const stride = Math.ceil(size / 4) * 4;
  return withKernels((kernels, space) => {
    const vectors = space.zeros(Float32Array, wordCount * stride);
    const nodes = space.zeros(Float32Array, wordCount * stride);
    const tree = space.copy(Int32Array, parents);
    const random = space.copy(BigInt64Array, [BigInt(seed)]);
    const scratch = space.reserve(Float32Array, PATH_FLOATS + stride);
    const text = space.reserve(Int32Array, Math.min(longestRow(offsets), WORDS_PER_STEP + 2 * windowSize));
    kernels.randomizeVectors(vectors.address, wordCount, size, stride, random.address);

    let [seen, seenAtStep, rate] = [0, 0, stepSize];
    const train = (sentence: Int32Array, first: number, end: number): void => {
      if (seen - seenAtStep >= WORDS_PER_STEP) {
        const fraction = (seenAtStep = seen) / (maxIter * words.length);
        rate = stepSize * Math.max(SMALLEST_RATE, 1 - fraction);
        report(fraction);
      }
      const from = Math.max(0, first - windowSize);
      const inReach = sentence.subarray(from, end + windowSize);
      text.array.set(inReach);
      kernels.trainSentence(
        text.address,
        inReach.length,
        first - from,
        end - from,
        windowSize,
        rate,
        tree.address,
        wordCount,
        vectors.address,
        nodes.address,
        stride,
        random.address,
        scratch.address,
      );
      seen += end - first;
    };
    for (let pass = 0; pass < maxIter; pass++) {
      for (let i = 1; i < offsets.length; i++) {
        const sentence = words.subarray(offsets[i - 1], offsets[i]);
        forEachRange(sentence.length, WORDS_PER_STEP, (first, end) => train(sentence, first, end));
      }
    }

    const trained = allocate(Float32Array, wordCount * size);
    for (let word = 0; word < wordCount; word++)
      trained.set(vectors.array.subarray(word * stride, word * stride + size), word * size);
    return trained;
  });
}
