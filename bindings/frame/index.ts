export { DataFrame } from './data-frame.js';
export type { ColumnData, VectorData } from './from-columns.js';
export type { Schema } from './from-rows.js';
export type { ShowOptions } from './show.js';
