// The kernels that `cinderml/workers` runs on several threads. They are compiled again, for shared memory.
export { addScatter, packCentred } from './covariance';
export { heapBase } from './index';
export { randomizeVectors, trainSentences } from './word2vec';
