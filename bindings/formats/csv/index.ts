export type { CsvOptions } from './options.js';
export { detectCsv, readCsv } from './read-csv.js';
export { writeCsv, type WriteCsvOptions } from './write-csv.js';
