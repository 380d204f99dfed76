export { CountVectorizer, CountVectorizerModel } from './count-vectorizer.js';
export { HashingTF } from './hashing-tf.js';
export { IDF, IDFModel } from './idf.js';
export { NGram } from './ngram.js';
export { RegexTokenizer } from './regex-tokenizer.js';
export { StopWordsRemover } from './stop-words-remover.js';
export { Tokenizer } from './tokenizer.js';
