export type { CsvOptions } from './options.js';
export { detectCsv, readCsv } from './read-csv.js';
