export {
  BucketedRandomProjectionLSH,
  BucketedRandomProjectionLSHModel,
} from './bucketed-random-projection-lsh.js';
export { MinHashLSH, MinHashLSHModel } from './min-hash-lsh.js';
