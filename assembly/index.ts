export * from './assembling';
export * from './block-product';
export * from './bucketing';
export * from './covariance';
export * from './csv';
export * from './distances';
export * from './hashing';
export * from './norms';
export * from './products';
export * from './projection';
export * from './quantiles';
export * from './scaling';
export * from './statistics';
export * from './term-counts';
export * from './tokenizing';
export * from './vector-maps';
export * from './vocabulary';
export * from './word2vec';

/** Where static data ends. The bindings hand out the memory from here on. */
export function heapBase(): usize {
  return __heap_base;
}
