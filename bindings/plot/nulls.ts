import { arc, pie } from 'd3-shape';
import { within } from '../base/errors.js';
import { type DataFrame, tableOf } from '../frame/data-frame.js';
import { type Bar, drawBars } from './bars.js';
import { type Chart, type ChartOptions, chartOptions } from './chart.js';
import { CATEGORIES, GRID, ORANGE, OTHERS } from './colours.js';
import { drawPage, notice } from './page.js';
import { type Area, element, label, type Markup, pixels, tooltip } from './svg.js';
import { countAndShare, counted, formatNumber, formatShare } from './text.js';

const NONE_MISSING = 'No missing values';

interface Slice extends Bar {
  readonly colour: string;
}

/** Each column's count of null and NaN, highest first. */
function countNulls(frame: DataFrame): { bars: Bar[]; rows: number; notes: string[] } {
  const { names, rowCount: rows } = tableOf(frame);
  const counts = frame.nullCounts();
  const bars = names.map((name) => ({ name, count: counts[name] })).sort((a, b) => b.count - a.count);
  const affected = bars.filter(({ count }) => count > 0).length;
  const notes = [
    counted(rows, 'row'),
    `null or NaN in ${formatNumber(affected)} of ${counted(names.length, 'column')}`,
  ];
  return { bars, rows, notes };
}

function totalOf(bars: readonly Bar[]): number {
  return bars.reduce((total, { count }) => total + count, 0);
}

function slicesOf(bars: readonly Bar[]): Slice[] {
  const affected = bars.filter(({ count }) => count > 0);
  const slices = affected.slice(0, CATEGORIES.length).map((bar, i) => ({ ...bar, colour: CATEGORIES[i] }));
  const rest = affected.slice(slices.length);
  if (rest.length > 0)
    slices.push({ name: counted(rest.length, 'other'), count: totalOf(rest), colour: OTHERS });
  return slices;
}

function drawPie(slices: readonly Slice[], area: Area): Markup[] {
  const [cx, cy] = [(area.left + area.right) / 2, (area.top + area.bottom) / 2];
  const radius = Math.min(cx - area.left - 40, cy - area.top - 16);
  if (slices.length === 0)
    return [element('circle', { cx, cy, r: radius, fill: GRID }), notice(NONE_MISSING, area)];
  const total = totalOf(slices);
  const wedges = pie<Slice>()
    .value(({ count }) => count)
    .sortValues(null)([...slices]);
  const marks = wedges.flatMap(({ data: { name, count, colour }, startAngle, endAngle }) => {
    const d = arc()({ startAngle, endAngle, innerRadius: 0, outerRadius: radius })!;
    const wedge = element('path', { d, fill: colour, stroke: '#fff' }, [
      tooltip(`${name}: ${countAndShare(count, total)}`),
    ]);
    // A thin slice's figure would run into its neighbour's. The legend has them all.
    if ((endAngle - startAngle) * radius < 40) return [wedge];
    const middle = (startAngle + endAngle) / 2;
    const [x, y] = [(radius + 24) * Math.sin(middle), -(radius + 13) * Math.cos(middle)];
    return [wedge, label(formatShare(count / total), x, y, { anchor: 'middle' })];
  });
  return [element('g', { transform: `translate(${pixels(cx)} ${pixels(cy)})` }, marks)];
}

/** A pie of the table's nulls and NaNs, with a slice for each column that has any. */
export function nullPie(frame: DataFrame, options?: ChartOptions): Chart {
  return within({ source: 'nullPie' }, () => {
    const { bars, notes } = countNulls(frame);
    const slices = slicesOf(bars);
    return drawPage(chartOptions(options, {}), {
      title: 'Share of missing values by column',
      notes,
      legendTitle: `${formatNumber(totalOf(slices))} missing`,
      legend: slices.map((slice) => ({ ...slice, detail: formatNumber(slice.count) })),
      draw: (area) => drawPie(slices, area),
    });
  });
}

/** A bar for each column's count of null and NaN, highest first. */
export function nullBars(frame: DataFrame, options?: ChartOptions): Chart {
  return within({ source: 'nullBars' }, () =>
    drawBars(chartOptions(options, {}), {
      ...countNulls(frame),
      title: 'Missing values by column',
      key: { name: 'Missing', colour: ORANGE },
      ifNone: NONE_MISSING,
    }),
  );
}
