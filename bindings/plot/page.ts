// What surrounds every chart: a background, the title, a note under it, and the legend on the right.
import { Chart, type ChartOptions } from './chart.js';
import { INK, MUTED } from './colours.js';
import { type Area, element, label, type Markup, rectangle, segment, tooltip } from './svg.js';
import { FONT_SIZE, textWidth, widest } from './text.js';

const MARGIN = 20;
const HEADER = 72;
const LEGEND_GAP = 28;
const KEY_WIDTH = 20;
const KEY_HEIGHT = 20;
/** The height that the page takes from the drawing. */
export const PAGE_PADDING = HEADER + MARGIN;

export interface LegendEntry {
  readonly name: string;
  readonly colour: string;
  /** Left out, it is a square. */
  readonly shape?: 'dot' | 'line';
  /** Follows the name, and is never cut short. */
  readonly detail?: string;
}

interface Page {
  readonly title: string;
  /** What the chart covers, and what it leaves out. */
  readonly notes: readonly (string | false)[];
  readonly legend: readonly LegendEntry[];
  readonly legendTitle?: string;
  /** The height that suits the content. */
  readonly height?: number;
  draw(area: Area): Markup[];
}

function key({ colour, shape }: LegendEntry, left: number, y: number): Markup {
  if (shape === 'dot') return element('circle', { cx: left + 6, cy: y, r: 4.5, fill: colour });
  if (shape === 'line') return segment(left, y, left + 12, y, colour, 2);
  return rectangle({ left, right: left + 12, top: y - 6, bottom: y + 6 }, colour);
}

function drawLegend({ legend, legendTitle }: Page, area: Area): { left: number; marks: Markup[] } {
  const details = widest(legend.map(({ detail }) => (detail ? `  ${detail}` : '')));
  const wanted = KEY_WIDTH + widest(legend.map(({ name }) => name)) + details;
  const width = Math.min(Math.max(wanted, 1.15 * textWidth(legendTitle ?? '')), 0.28 * area.right + details);
  const left = area.right - width;
  const firstRow = legendTitle === undefined ? 0 : 1;
  const step = Math.min(KEY_HEIGHT, (area.bottom - area.top) / (legend.length + firstRow));
  const marks = legend.flatMap((entry, i) => {
    const y = area.top + 6 + (firstRow + i) * step;
    return [
      key(entry, left, y),
      label(entry.name, left + KEY_WIDTH, y, { room: width - KEY_WIDTH - details + 1 }),
      ...(entry.detail ? [label(entry.detail, area.right, y, { anchor: 'end', fill: MUTED })] : []),
    ];
  });
  if (legendTitle !== undefined)
    marks.unshift(label(legendTitle, left, area.top + 6, { room: width / 1.1, 'font-weight': 'bold' }));
  return { left, marks };
}

/** Stands where the marks would be, when there are none. */
export function notice(text: string, { left, top, right, bottom }: Area): Markup {
  return label(text, (left + right) / 2, (top + bottom) / 2, { anchor: 'middle', size: 14, fill: MUTED });
}

export function drawPage(options: ChartOptions, page: Page): Chart {
  const { title = page.title, width = 720, height = page.height ?? 440 } = options;
  const area = { left: MARGIN, top: HEADER, right: width - MARGIN, bottom: height - MARGIN };
  const room = width - 2 * MARGIN;
  const legend = drawLegend(page, area);
  const root = {
    xmlns: 'http://www.w3.org/2000/svg',
    width,
    height,
    viewBox: `0 0 ${width} ${height}`,
    role: 'img',
    'font-family': "Helvetica, Arial, 'Liberation Sans', 'DejaVu Sans', sans-serif",
    'font-size': FONT_SIZE,
    fill: INK,
  };
  const svg = element('svg', root, [
    tooltip(title),
    rectangle({ left: 0, top: 0, right: width, bottom: height }, '#fff'),
    label(title, MARGIN, 26, { size: 16, room: room / 1.1, 'font-weight': 'bold' }),
    label(page.notes.filter(Boolean).join(' · '), MARGIN, 47, { room, fill: MUTED }),
    ...page.draw({ ...area, right: legend.left - LEGEND_GAP }),
    element('g', { class: 'legend' }, legend.marks),
  ]);
  return new Chart(`${svg.xml}\n`);
}
