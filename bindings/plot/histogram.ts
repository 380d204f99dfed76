import { within } from '../base/errors.js';
import { integerIn } from '../base/validation.js';
import { type DataFrame, tableOf } from '../frame/data-frame.js';
import { countAxis, drawAxes } from './axes.js';
import { binName, binOf, evenEdges, roundEdges } from './bins.js';
import { type Chart, type ChartOptions, chartOptions } from './chart.js';
import { BLUE } from './colours.js';
import { drawPage, notice } from './page.js';
import { rectangle } from './svg.js';
import { counted, formatNumber } from './text.js';
import { extent, finiteOnly, leftOutNote, numbersIn } from './values.js';

export interface HistogramOptions extends ChartOptions {
  /** The number of bars, from the lowest value to the highest. Left out, it suits the data and edges are round. */
  bins?: number;
}

const MAX_BINS = 50;

/** `whole` means that each bar stands over one whole number. */
function chooseEdges(values: Float64Array, bins?: number): { edges: number[]; whole?: boolean } {
  const range = extent(values);
  const { min, max } = range;
  if (bins !== undefined && min < max) return { edges: evenEdges(range, bins) };
  // Rice's rule.
  const count = Math.min(MAX_BINS, Math.max(5, Math.ceil(2 * Math.cbrt(values.length))));
  if (min <= max && max - min <= 1.5 * count && values.every((value) => value === (value | 0))) {
    // An empty place at each end keeps one or two bars from filling the chart.
    return { edges: Array.from({ length: max - min + 4 }, (_, i) => min + i - 1.5), whole: true };
  }
  return { edges: roundEdges(range, count) };
}

/** How many of a numeric column's values fall in each range. */
export function histogram(frame: DataFrame, column: string, options?: HistogramOptions): Chart {
  return within({ source: 'histogram' }, () => {
    const table = tableOf(frame);
    const settings = chartOptions(options, { bins: integerIn(1, 1000) });
    const values = finiteOnly(numbersIn(table, column));
    const { edges, whole } = chooseEdges(values, settings.bins);
    const counts = new Array<number>(edges.length - 1).fill(0);
    for (let i = 0; i < values.length; i++) counts[binOf(values[i], edges)]++;

    return drawPage(settings, {
      title: `Distribution of ${column}`,
      notes: [counted(values.length, 'value'), leftOutNote(table.rowCount - values.length)],
      legend: [{ name: 'Rows', colour: BLUE }],
      draw(outer) {
        const xAxis = { name: column, min: edges[0], max: edges.at(-1)!, whole, tight: true };
        const { x, y, area, marks } = drawAxes(outer, xAxis, countAxis('Rows', Math.max(...counts)));
        if (values.length === 0) return [...marks, notice('No values', area)];
        const bars = counts.flatMap((count, bin) => {
          if (count === 0) return [];
          const [from, to] = [x.at(edges[bin]), x.at(edges[bin + 1])];
          const gap = to - from > 4 ? 0.5 : 0;
          // A rare value stays visible beside a bar of millions.
          const top = Math.min(y.at(count), area.bottom - 1.5);
          const shape = { left: from + gap, right: Math.max(to - gap, from + 1), top, bottom: area.bottom };
          const name = whole ? formatNumber(edges[bin] + 0.5) : binName(bin, edges);
          return [rectangle(shape, BLUE, `${name}: ${counted(count, 'row')}`)];
        });
        return [...marks, ...bars];
      },
    });
  });
}
