export { readArrow } from '../io/arrow/read-arrow.js';
export { writeArrow, type WriteArrowOptions } from '../io/arrow/write-arrow.js';
export type { Decompress, Decompressors, ReadBinaryOptions } from '../io/columnar/binary-file.js';
export { readParquet } from '../io/parquet/read-parquet.js';
export { type ParquetSource, readParquetStream } from '../io/parquet/read-parquet-stream.js';
export { writeParquet, type WriteParquetOptions } from '../io/parquet/write-parquet.js';
