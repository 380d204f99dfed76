// What cinderml/node loads on first use, so that a program that reads only text starts no Parquet or Arrow library.
export { readArrow } from './arrow/read-arrow.js';
export { writeArrow } from './arrow/write-arrow.js';
export { readParquet } from './parquet/read-parquet.js';
export { readParquetStream } from './parquet/read-parquet-stream.js';
