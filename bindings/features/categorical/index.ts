export { FeatureHasher } from './feature-hasher.js';
export { IndexToString } from './index-to-string.js';
export { Interaction } from './interaction.js';
export { OneHotEncoder, OneHotEncoderModel } from './one-hot-encoder.js';
export { StringIndexer, StringIndexerModel } from './string-indexer.js';
export { TargetEncoder, TargetEncoderModel } from './target-encoder.js';
export { VectorIndexer, VectorIndexerModel } from './vector-indexer.js';
