import { type DataFrame, PCA, type Vector } from 'cinderml';
import { boxPlot, bucketCounts, type ChartOptions, histogram, nullBars, scatter } from 'cinderml/plot';

const MOST_PROJECTED = 5000;

export function columnChart(table: DataFrame, column: string, size: ChartOptions): string {
  return (table.numericColumns.includes(column) ? histogram : bucketCounts)(table, column, size).svg;
}

/** The quartiles of the numeric columns from `first` on, as many as fit, and every column's missing values. */
export function tableCharts(table: DataFrame, first: string | undefined, size: ChartOptions): string[] {
  const numeric = table.numericColumns;
  const from = Math.max(0, numeric.indexOf(first!));
  const boxes =
    numeric.length > 0 ? [boxPlot(table, [...numeric.slice(from), ...numeric.slice(0, from)], size)] : [];
  return [...boxes, nullBars(table, size)].map(({ svg }) => svg);
}

/** The first two principal components of a vector column, in rows that are spread evenly over the table. */
export function projectionCharts(
  table: DataFrame,
  column: string,
  label: string | undefined,
  size: ChartOptions,
): string[] {
  const step = Math.ceil(table.count() / MOST_PROJECTED);
  const sample = table
    .select(label === undefined || label === column ? [column] : [column, label])
    .filter((row, i) => i % step === 0 && (row[column] as Vector | null)?.values.every(Number.isFinite));
  const slots = sample.count() < 2 ? 0 : sample.column<Vector>(column).get(0)!.size;
  if (slots < 2) return [];

  const outputCol = `${sample.columns.join()} projected`;
  const model = new PCA({ inputCol: column, outputCol, k: 2 }).fit(sample);
  const [xTitle, yTitle] = Array.from(
    model.explainedVariance.values,
    (share, i) => `Component ${i + 1} (${(100 * (share || 0)).toFixed(1)}% of the variance)`,
  );
  const title = `PCA of ${column}${step > 1 ? `, one row in ${step}` : ''}`;
  return [scatter(model.transform(sample), outputCol, { ...size, label, title, xTitle, yTitle }).svg];
}
