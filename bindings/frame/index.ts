export { DataFrame, type GroupedData } from './data-frame.js';
export type { DropnaOptions } from './dropna.js';
export type { FillnaOptions } from './fillna.js';
export type { ColumnData, VectorData } from './from-columns.js';
export type { Schema } from './from-rows.js';
export type { OrderByOptions } from './order-by.js';
export type { OutlierOptions } from './outliers.js';
export type { ShowOptions } from './show.js';
