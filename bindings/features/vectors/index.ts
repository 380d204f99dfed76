export { DCT } from './dct.js';
export { ElementwiseProduct } from './elementwise-product.js';
export { PolynomialExpansion } from './polynomial-expansion.js';
export { VectorAssembler } from './vector-assembler.js';
export { VectorSizeHint } from './vector-size-hint.js';
export { VectorSlicer } from './vector-slicer.js';
