export { IndexToString } from './index-to-string.js';
export { OneHotEncoder, OneHotEncoderModel } from './one-hot-encoder.js';
export { StringIndexer, StringIndexerModel } from './string-indexer.js';
