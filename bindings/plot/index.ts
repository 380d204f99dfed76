export { boxPlot, type BoxPlotOptions } from './box-plot.js';
export { bucketCounts } from './bucket-counts.js';
export type { Chart, ChartOptions } from './chart.js';
export { explainedVariance } from './explained-variance.js';
export { histogram, type HistogramOptions } from './histogram.js';
export { nullBars, nullPie } from './nulls.js';
export { scatter, type ScatterOptions } from './scatter.js';
