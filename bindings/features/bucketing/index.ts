export { Bucketizer } from './bucketizer.js';
