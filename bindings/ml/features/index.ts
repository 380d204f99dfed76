// A line for each stage. Only classes of stages may be exported here: `fromJSON` and the contract suite find them by that.
export { Binarizer } from './bucketing/binarizer.js';
export { Bucketizer } from './bucketing/bucketizer.js';
export { QuantileDiscretizer } from './bucketing/quantile-discretizer.js';
export { FeatureHasher } from './categorical/feature-hasher.js';
export { IndexToString } from './categorical/index-to-string.js';
export { Interaction } from './categorical/interaction.js';
export { OneHotEncoder, OneHotEncoderModel } from './categorical/one-hot-encoder.js';
export { StringIndexer, StringIndexerModel } from './categorical/string-indexer.js';
export { TargetEncoder, TargetEncoderModel } from './categorical/target-encoder.js';
export { VectorIndexer, VectorIndexerModel } from './categorical/vector-indexer.js';
export { CategoryImputer, CategoryImputerModel } from './cleaning/category-imputer.js';
export { Imputer, ImputerModel } from './cleaning/imputer.js';
export { OutlierHandler, OutlierHandlerModel } from './cleaning/outlier-handler.js';
export { Word2Vec, Word2VecModel } from './embedding/word2vec.js';
export { RFormula, RFormulaModel } from './formula/r-formula.js';
export { PCA, PCAModel } from './reduction/pca.js';
export { MaxAbsScaler, MaxAbsScalerModel } from './scaling/max-abs-scaler.js';
export { MinMaxScaler, MinMaxScalerModel } from './scaling/min-max-scaler.js';
export { Normalizer } from './scaling/normalizer.js';
export { RobustScaler, RobustScalerModel } from './scaling/robust-scaler.js';
export { StandardScaler, StandardScalerModel } from './scaling/standard-scaler.js';
export { ChiSqSelector, ChiSqSelectorModel } from './selection/chi-sq-selector.js';
export {
  UnivariateFeatureSelector,
  UnivariateFeatureSelectorModel,
} from './selection/univariate-feature-selector.js';
export {
  VarianceThresholdSelector,
  VarianceThresholdSelectorModel,
} from './selection/variance-threshold-selector.js';
export {
  BucketedRandomProjectionLSH,
  BucketedRandomProjectionLSHModel,
} from './similarity/bucketed-random-projection-lsh.js';
export { MinHashLSH, MinHashLSHModel } from './similarity/min-hash-lsh.js';
export { SQLTransformer } from './sql/sql-transformer.js';
export { CountVectorizer, CountVectorizerModel } from './text/count-vectorizer.js';
export { HashingTF } from './text/hashing-tf.js';
export { IDF, IDFModel } from './text/idf.js';
export { NGram } from './text/ngram.js';
export { RegexTokenizer } from './text/regex-tokenizer.js';
export { StopWordsRemover } from './text/stop-words-remover.js';
export { Tokenizer } from './text/tokenizer.js';
export { DCT } from './vectors/dct.js';
export { ElementwiseProduct } from './vectors/elementwise-product.js';
export { PolynomialExpansion } from './vectors/polynomial-expansion.js';
export { VectorAssembler } from './vectors/vector-assembler.js';
export { VectorSizeHint } from './vectors/vector-size-hint.js';
export { VectorSlicer } from './vectors/vector-slicer.js';
