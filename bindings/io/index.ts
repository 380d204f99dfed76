export { readArrow } from './arrow/read-arrow.js';
export { writeArrow, type WriteArrowOptions } from './arrow/write-arrow.js';
export type { Decompress, Decompressors, ReadBinaryOptions } from './binary-file.js';
export { readParquet } from './parquet/read-parquet.js';
export { type ParquetSource, readParquetStream } from './parquet/read-parquet-stream.js';
export { writeParquet, type WriteParquetOptions } from './parquet/write-parquet.js';
