export type { Format } from './formats.js';
export { readTable, type ReadTableOptions } from './read-table.js';
export { writeTable, type WriteTableOptions } from './write-table.js';
export { readSparkModel } from './read-spark-model.js';
export { writeSparkModel, type WriteSparkModelOptions } from './write-spark-model.js';
export type { ReadSparkModelOptions } from '../spark/index.js';
export { type Progress, readTableStream, type ReadTableStreamOptions } from './read-table-stream.js';
export { writeTableStream } from './write-table-stream.js';
