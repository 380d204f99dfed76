export type { Format } from '../node/formats.js';
export { readTable, type ReadTableOptions } from '../node/read-table.js';
export { writeTable, type WriteTableOptions } from '../node/write-table.js';
export { readSparkModel } from '../node/read-spark-model.js';
export { writeSparkModel, type WriteSparkModelOptions } from '../node/write-spark-model.js';
export type { ReadSparkModelOptions } from '../io/spark-model/read-model.js';
export { type Progress, readTableStream, type ReadTableStreamOptions } from '../node/read-table-stream.js';
export { writeTableStream } from '../node/write-table-stream.js';
