export { readSparkModel, type ReadSparkModelOptions, type SparkFiles } from '../io/spark-model/read-model.js';
export { writeSparkModel, zipSparkModel } from '../io/spark-model/write-model.js';
