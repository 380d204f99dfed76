export { CinderError, type ErrorCode } from './errors/cinder-error.js';
export { type Limits, setLimits } from './errors/limits.js';

export type { Column, CsrMatrix, Matrix } from './data/column.js';
export type { DenseMatrix } from './data/dense-matrix.js';
export type { Cell, DataType, Row } from './data/types.js';
export { type DenseVector, type SparseVector, type Vector, type VectorLike, Vectors } from './data/vector.js';
export * from './frame/index.js';

export type { Estimator, FitOptions, Progress, StreamFitOptions, StreamProgress } from './stage/estimator.js';
export { PipelineModel } from './stage/pipeline-model.js';
export { Pipeline } from './stage/pipeline.js';
export type { SavedStage } from './stage/stage.js';
export type { Batches } from './stage/streams/batch-reader.js';
export type { TableStream } from './stage/streams/transform-stream.js';
export type { TableOptions, Transformer, TransformOptions } from './stage/transformer.js';

export * from './features/index.js';
export * from './scoring/index.js';
export * from './formats/index.js';
export { type SuggestOptions, suggestPipeline } from './suggest/suggest-pipeline.js';
