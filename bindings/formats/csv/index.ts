export type { CsvOptions } from './options.js';
export { detectCsv, readCsv } from './read-csv.js';
export { readCsvStream } from './read-csv-stream.js';
export { writeCsv, type WriteCsvOptions } from './write-csv.js';
