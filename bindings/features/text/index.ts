export { HashingTF } from './hashing-tf.js';
export { IDF, IDFModel } from './idf.js';
export { Tokenizer } from './tokenizer.js';
