import { scaleLinear } from 'd3-scale';
import { GRID, MUTED } from './colours.js';
import { type Area, element, label, type Markup, segment } from './svg.js';
import { formatNumber, widest } from './text.js';
import type { Range } from './values.js';

/** The height of an axis's numbers, and of its name. */
export const AXIS_LINE = 22;

export interface Axis extends Range {
  readonly name?: string;
  /** Whether only whole numbers get a tick. */
  readonly whole?: boolean;
  /** Whether to end at `min` and `max`, and not at the round numbers beyond them. */
  readonly tight?: boolean;
  readonly format?: (value: number) => string;
}

export interface Scale {
  at(value: number): number;
  readonly ticks: readonly number[];
}

export function countAxis(name: string, most: number): Axis {
  return { name, min: 0, max: Math.max(1, most), whole: true };
}

/** A range that has a width, even for no values or one. */
function widen({ min, max }: Range): [number, number] {
  if (min > max) return [0, 1];
  if (max - min > Math.abs(max) * 1e-13 + 1e-300) return [min, max];
  const margin = Math.abs(max) < 1e-290 ? 1 : Math.abs(max) / 10;
  return [Math.max(min - margin, -Number.MAX_VALUE), Math.min(max + margin, Number.MAX_VALUE)];
}

/** Lays an axis from one position to another, with about `count` ticks. */
export function scaleOf(axis: Axis, from: number, to: number, count: number): Scale {
  const ends = widen(axis);
  // The width of a range near the largest double would overflow.
  const unit = ends.some((end) => Math.abs(end) > 1e300) ? 1e10 : 1;
  const scale = scaleLinear([ends[0] / unit, ends[1] / unit], [from, to]);
  if (!axis.tight) scale.nice(count);
  const ticks = scale.ticks(count).map((tick) => tick * unit);
  return {
    at: (value) => scale(value / unit),
    ticks: ticks.filter(axis.whole ? Number.isInteger : Number.isFinite),
  };
}

const tickLabels = ({ format = formatNumber }: Axis, { ticks }: Scale): string[] =>
  ticks.map((tick) => format(tick));

/** An axis along the bottom of `area`, with as many ticks as their labels leave room for, and their grid lines. */
export function bottomAxis(axis: Axis, { left, top, right, bottom }: Area): { x: Scale; marks: Markup } {
  const isCrowded = (scale: Scale): boolean =>
    scale.ticks.length > 1 &&
    scale.at(scale.ticks[1]) - scale.at(scale.ticks[0]) < widest(tickLabels(axis, scale)) + 16;
  let x = scaleOf(axis, left, right, 8);
  for (let count = 7; count > 0 && isCrowded(x); count--) x = scaleOf(axis, left, right, count);
  if (isCrowded(x)) x = { ...x, ticks: x.ticks.slice(-1) };
  const marks = tickLabels(axis, x).flatMap((text, i) => {
    const at = x.at(x.ticks[i]);
    return [
      segment(at, top, at, bottom, GRID),
      segment(at, bottom, at, bottom + 4, MUTED),
      label(text, at, bottom + 14, { anchor: 'middle', fill: MUTED }),
    ];
  });
  marks.push(segment(left, bottom, right, bottom, MUTED));
  if (axis.name !== undefined)
    marks.push(
      label(axis.name, (left + right) / 2, bottom + 14 + AXIS_LINE, { anchor: 'middle', room: right - left }),
    );
  return { x, marks: element('g', { class: 'x-axis' }, marks) };
}

/** Fits two axes into `outer`, and gives the area that is left between them. */
export function drawAxes(
  outer: Area,
  xAxis: Axis,
  yAxis: Axis,
): { x: Scale; y: Scale; area: Area; marks: Markup[] } {
  const { top, right } = outer;
  const bottom = outer.bottom - 2 * AXIS_LINE;
  const y = scaleOf(yAxis, bottom, top, Math.min(8, (bottom - top) / 45));
  const texts = tickLabels(yAxis, y);
  const left = outer.left + AXIS_LINE + widest(texts) + 8;
  const marks = texts.flatMap((text, i) => {
    const at = y.at(y.ticks[i]);
    return [
      segment(left, at, right, at, GRID),
      segment(left - 4, at, left, at, MUTED),
      label(text, left - 8, at, { anchor: 'end', fill: MUTED }),
    ];
  });
  const upright = { anchor: 'middle', room: bottom - top, transform: 'rotate(-90)' } as const;
  marks.push(
    segment(left, top, left, bottom, MUTED),
    label(yAxis.name ?? '', -(top + bottom) / 2, outer.left + 6, upright),
  );
  const area = { left, top, right, bottom };
  const horizontal = bottomAxis(xAxis, area);
  return { x: horizontal.x, y, area, marks: [horizontal.marks, element('g', { class: 'y-axis' }, marks)] };
}
