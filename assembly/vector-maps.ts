export * from './cosine-transform';
export * from './polynomials';
export * from './thresholds';
