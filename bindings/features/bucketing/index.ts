export { Binarizer } from './binarizer.js';
export { Bucketizer } from './bucketizer.js';
export { QuantileDiscretizer } from './quantile-discretizer.js';
