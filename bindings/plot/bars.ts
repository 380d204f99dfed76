// Named counts as horizontal bars, which leave room for long names.
import { AXIS_LINE, bottomAxis, countAxis } from './axes.js';
import { mostFrequent } from './categories.js';
import type { Chart, ChartOptions } from './chart.js';
import { MUTED } from './colours.js';
import { drawPage, type LegendEntry, notice, PAGE_PADDING } from './page.js';
import { label, rectangle } from './svg.js';
import { countAndShare, formatNumber, widest } from './text.js';

const PADDING = PAGE_PADDING + 2 * AXIS_LINE;
const MAX_BARS = 40;
const [MIN_ROW_HEIGHT, ROW_HEIGHT, MAX_BAR_HEIGHT] = [15, 22, 36];

export interface Bar {
  readonly name: string;
  readonly count: number;
}

interface Bars {
  readonly title: string;
  readonly notes: readonly string[];
  readonly bars: readonly Bar[];
  /** The table's rows, of which each count is a share. */
  readonly rows: number;
  readonly key: LegendEntry;
  /** What to say if every count is 0. */
  readonly ifNone: string;
}

/** If there is no room for every bar, the longest are drawn and the note says so. */
export function drawBars(options: ChartOptions, { title, notes, bars, rows, key, ifNone }: Bars): Chart {
  const room = options.height ? Math.floor((options.height - PADDING) / MIN_ROW_HEIGHT) : MAX_BARS;
  const shown = bars.some(({ count }) => count > 0) ? mostFrequent(bars, room) : [];
  const figures = shown.map(({ count }) => countAndShare(count, rows));
  return drawPage(options, {
    title,
    notes: [
      ...notes,
      shown.length > 0 &&
        shown.length < bars.length &&
        `the top ${shown.length} of ${formatNumber(bars.length)} shown`,
    ],
    legend: [key],
    height: PADDING + Math.max(5, shown.length) * ROW_HEIGHT,
    draw(outer) {
      const nameWidth = Math.min(widest(shown.map(({ name }) => name)), 0.35 * (outer.right - outer.left));
      const left = outer.left + nameWidth + 8;
      const area = {
        ...outer,
        left,
        right: outer.right - widest(figures),
        bottom: outer.bottom - 2 * AXIS_LINE,
      };
      const { x, marks } = bottomAxis(countAxis('Rows', Math.max(...shown.map(({ count }) => count))), area);
      if (shown.length === 0) return [marks, notice(ifNone, area)];
      const step = (area.bottom - area.top) / shown.length;
      const half = Math.min(MAX_BAR_HEIGHT, 0.72 * step) / 2;
      const drawn = shown.flatMap(({ name, count }, i) => {
        const y = area.top + (i + 0.5) * step;
        const right = Math.max(x.at(count), left + Math.sign(count));
        return [
          label(name, left - 8, y, { anchor: 'end', room: nameWidth }),
          rectangle({ left, right, top: y - half, bottom: y + half }, key.colour, `${name}: ${figures[i]}`),
          label(figures[i], right + 6, y, { fill: MUTED }),
        ];
      });
      return [marks, ...drawn];
    },
  });
}
