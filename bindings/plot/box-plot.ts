import { within } from '../base/errors.js';
import { check, listOf, text } from '../base/validation.js';
import { NumberColumn } from '../columns/number-column.js';
import { type DataFrame, tableOf } from '../frame/data-frame.js';
import { iqrBounds, outlierThreshold } from '../stats/outliers.js';
import { quantiles } from '../stats/quantiles.js';
import { type Axis, AXIS_LINE, bottomAxis } from './axes.js';
import { type Chart, type ChartOptions, chartOptions } from './chart.js';
import { BLUE, INK, MUTED, PALE_BLUE, RED } from './colours.js';
import { drawPage, notice, PAGE_PADDING } from './page.js';
import { type Area, dots, label, type Markup, rectangle, segment } from './svg.js';
import { counted, formatNumber, widest } from './text.js';
import { extent, finiteOnly, leftOutNote, numbersIn, type Range } from './values.js';

export interface BoxPlotOptions extends ChartOptions {
  /** How many interquartile ranges beyond the box a value must be to count as an outlier. */
  threshold?: number;
}

const MAX_BOXES = 20;
const [MIN_ROW_HEIGHT, ROW_HEIGHT] = [56, 68];

interface Box {
  readonly name: string;
  readonly count: number;
  /** Empty if there are no values. */
  readonly quartiles: readonly number[];
  readonly axis: Axis;
  readonly whiskers: Range;
  readonly outliers: Float64Array;
}

function summarise(name: string, values: Float64Array, threshold: number): Box {
  const quartiles = quantiles([new NumberColumn('double', values)], [0.25, 0.5, 0.75]);
  const [lower, upper] = iqrBounds(quartiles[0], quartiles[2], threshold);
  const isOutlier = (value: number): boolean => value < lower || value > upper;
  return {
    name,
    count: values.length,
    quartiles,
    axis: { ...extent(values), whole: values.every(Number.isInteger) },
    whiskers: extent(values.map((value) => (isOutlier(value) ? NaN : value))),
    outliers: values.filter(isOutlier),
  };
}

function drawBox({ name, count, quartiles, axis, whiskers, outliers }: Box, area: Area): Markup[] {
  if (count === 0) return [notice('No values', area)];
  const { x, marks } = bottomAxis(axis, area);
  const y = (area.top + area.bottom) / 2;
  const half = Math.min(28, 0.33 * (area.bottom - area.top));
  const [first, median, third] = quartiles.map(x.at);
  const ends = [whiskers.min, whiskers.max].map(x.at);
  const hint = `${name}: quartiles ${quartiles.map((each) => formatNumber(each, 7)).join(', ')}`;
  const outlierPixels = new Set(outliers.map((value) => Math.round(x.at(value))));
  const outlierPoints = Array.from(outlierPixels, (pixel) => [pixel, y] as const);
  return [
    marks,
    segment(ends[0], y, ends[1], y, BLUE, 1.5),
    ...ends.map((end) => segment(end, y - half / 2, end, y + half / 2, BLUE, 1.5)),
    rectangle({ left: first, right: third, top: y - half, bottom: y + half }, PALE_BLUE, hint),
    segment(median, y - half, median, y + half, INK, 2),
    ...(outlierPoints.length > 0 ? [dots(outlierPoints, RED, 6)] : []),
  ];
}

/** Each column has an axis of its own, since a table's columns seldom share a unit. */
function drawBoxes(boxes: readonly Box[], outer: Area): Markup[] {
  if (boxes.length === 0) return [notice('No numeric columns', outer)];
  const figures = boxes.map(({ outliers }) => counted(outliers.length, 'outlier'));
  const forNames = Math.min(widest(boxes.map(({ name }) => name)), 0.3 * (outer.right - outer.left));
  const room = Math.max(widest(figures), forNames);
  const step = (outer.bottom - outer.top) / boxes.length;
  const [left, right] = [outer.left + room + 24, outer.right - 12];
  return boxes.flatMap((box, i) => {
    const top = outer.top + i * step;
    const area = { left, right, top, bottom: top + step - AXIS_LINE - 6 };
    const y = (top + area.bottom) / 2;
    return [
      label(box.name, outer.left, y - 8, { room }),
      label(figures[i], outer.left, y + 8, { fill: box.outliers.length > 0 ? RED : MUTED }),
      ...drawBox(box, area),
    ];
  });
}

/** The quartiles and outliers of the named columns, or else of all the numeric ones. */
export function boxPlot(
  frame: DataFrame,
  columns?: string | readonly string[],
  options?: BoxPlotOptions,
): Chart {
  return within({ source: 'boxPlot' }, () => {
    const table = tableOf(frame);
    const settings = chartOptions(options, { threshold: outlierThreshold });
    const { threshold = 1.5, height } = settings;
    const names =
      typeof columns === 'string'
        ? [columns]
        : check('columns', columns ?? frame.numericColumns, listOf(text));
    names.forEach((name) => table.positionOf(name));
    const room = height ? Math.floor((height - PAGE_PADDING) / MIN_ROW_HEIGHT) : MAX_BOXES;
    const boxes = names
      .slice(0, room)
      .map((name) => summarise(name, finiteOnly(numbersIn(table, name)), threshold));
    const leftOut = boxes.reduce((total, { count }) => total + table.rowCount - count, 0);

    return drawPage(settings, {
      title: names.length === 1 ? `Quartiles and outliers of ${names[0]}` : 'Quartiles and outliers',
      notes: [
        counted(table.rowCount, 'row'),
        boxes.length < names.length && `the first ${boxes.length} of ${counted(names.length, 'column')}`,
        leftOutNote(leftOut, 'value'),
      ],
      legend: [
        { name: 'Middle half', colour: PALE_BLUE },
        { name: 'Median', colour: INK, shape: 'line' },
        { name: `Within ${formatNumber(threshold, 4)} IQR`, colour: BLUE, shape: 'line' },
        { name: 'Outlier', colour: RED, shape: 'dot' },
      ],
      height: PAGE_PADDING + Math.max(1.5, boxes.length) * ROW_HEIGHT,
      draw: (area) => drawBoxes(boxes, area),
    });
  });
}
