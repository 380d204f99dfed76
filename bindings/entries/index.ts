export { CinderError, type ErrorCode } from '../base/errors.js';
export { type Limits, setLimits } from '../base/limits.js';
export type { Warning, WarningCode } from '../base/warnings.js';

export type { Column, CsrMatrix, Matrix } from '../columns/column.js';
export type { DenseMatrix } from '../linalg/dense-matrix.js';
export type { Cell, DataType, Row } from '../types/data-type.js';
export {
  type DenseVector,
  type SparseVector,
  type Vector,
  type VectorLike,
  Vectors,
} from '../types/vector.js';
export { DataFrame, type GroupedData } from '../frame/data-frame.js';
export type { DropnaOptions } from '../frame/dropna.js';
export type { FillnaOptions } from '../frame/fillna.js';
export type { ColumnData, VectorData } from '../frame/from-columns.js';
export type { Schema } from '../types/schema.js';
export type { OrderByOptions } from '../frame/order-by.js';
export type { OutlierOptions } from '../frame/outliers.js';
export type { ShowOptions } from '../frame/show.js';

export type {
  Estimator,
  FitOptions,
  FitTransformOptions,
  Progress,
  StreamFitOptions,
  StreamProgress,
} from '../ml/stage/estimator.js';
export { PipelineModel } from '../ml/stage/pipeline-model.js';
export { Pipeline } from '../ml/stage/pipeline.js';
export type { SavedStage } from '../ml/stage/stage.js';
export type { Batches } from '../exec/stream/batch-reader.js';
export type { TableStream } from '../exec/stream/run-stream.js';
export type { TableOptions, Transformer, TransformOptions } from '../ml/stage/transformer.js';

export * from '../ml/features/index.js';
export * from '../ml/predictors/index.js';
export type { CsvOptions } from '../io/csv/options.js';
export { detectCsv, readCsv } from '../io/csv/read-csv.js';
export { readCsvStream } from '../io/csv/read-csv-stream.js';
export { writeCsv, type WriteCsvOptions } from '../io/csv/write-csv.js';
export { fromJSON } from '../ml/persistence/from-json.js';
export { readJsonLines, type ReadJsonLinesOptions } from '../io/json/read-json-lines.js';
export { readJsonLinesStream } from '../io/json/read-json-lines-stream.js';
export { writeJsonLines, type WriteJsonLinesOptions } from '../io/json/write-json-lines.js';
export { readLibsvm, type ReadLibsvmOptions } from '../io/libsvm/read-libsvm.js';
export { writeLibsvm, type WriteLibsvmOptions } from '../io/libsvm/write-libsvm.js';
export type { StreamOptions } from '../io/text/batches.js';
export type { Chunks } from '../io/text/byte-queue.js';
export { readText, type ReadTextOptions } from '../io/text/read-text.js';
export { type SuggestOptions, suggestPipeline } from '../ml/suggest/suggest-pipeline.js';
