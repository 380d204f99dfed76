export { boxPlot, type BoxPlotOptions } from '../plot/box-plot.js';
export { bucketCounts } from '../plot/bucket-counts.js';
export type { Chart, ChartOptions } from '../plot/chart.js';
export { explainedVariance } from '../plot/explained-variance.js';
export { histogram, type HistogramOptions } from '../plot/histogram.js';
export { nullBars, nullPie } from '../plot/nulls.js';
export { scatter, type ScatterOptions } from '../plot/scatter.js';
