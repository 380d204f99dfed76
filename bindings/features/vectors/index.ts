export { VectorAssembler } from './vector-assembler.js';
export { VectorSizeHint } from './vector-size-hint.js';
