export type { Format } from './formats.js';
export { readTable, type ReadTableOptions } from './read-table.js';
export { writeTable, type WriteTableOptions } from './write-table.js';
