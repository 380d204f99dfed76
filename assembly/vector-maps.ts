export * from './cosine-transform';
export * from './min-hash';
export * from './polynomials';
export * from './thresholds';
