// Only classes of stages may be exported here: `fromJSON` and the contract suite find them by that.
export * from './bucketing/index.js';
export * from './categorical/index.js';
export * from './cleaning/index.js';
export * from './embedding/index.js';
export * from './formula/index.js';
export * from './reduction/index.js';
export * from './scaling/index.js';
export * from './selection/index.js';
export * from './similarity/index.js';
export * from './sql/index.js';
export * from './text/index.js';
export * from './vectors/index.js';
