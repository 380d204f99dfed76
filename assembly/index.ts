export * from './assembling';
export * from './bucketing';
export * from './covariance';
export * from './hashing';
export * from './norms';
export * from './products';
export * from './scaling';
export * from './statistics';
export * from './term-counts';
export * from './tokenizing';

/** Where static data ends. The bindings hand out the memory from here on. */
export function heapBase(): usize {
  return __heap_base;
}
