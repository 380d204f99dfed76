export { readSparkModel, type ReadSparkModelOptions, type SparkFiles } from './read-model.js';
export { writeSparkModel, zipSparkModel } from './write-model.js';
