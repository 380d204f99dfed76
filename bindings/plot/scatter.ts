import { CinderError, within } from '../base/errors.js';
import { check, listOf, text, where } from '../base/validation.js';
import { gather, rowsWhere } from '../columns/storage.js';
import type { Table } from '../columns/table.js';
import { VectorColumn } from '../columns/vector-column.js';
import { type DataFrame, tableOf } from '../frame/data-frame.js';
import { drawAxes } from './axes.js';
import { type Chart, type ChartOptions, chartOptions } from './chart.js';
import { BLUE, OTHERS } from './colours.js';
import { colourByLabel } from './label-colours.js';
import { drawPage, notice } from './page.js';
import { dots, element, type Markup } from './svg.js';
import { counted } from './text.js';
import { extent, leftOutNote, numbersIn } from './values.js';

export interface ScatterOptions extends ChartOptions {
  /** The column that gives each point its colour. */
  label?: string;
  /** The name of the horizontal axis. */
  xTitle?: string;
  /** The name of the vertical axis. */
  yTitle?: string;
}

/** Past this many points, one is drawn in each square of `CELL` pixels, which bounds the size of the SVG. */
const MAX_POINTS = 20_000;
const CELL = 2;
/** Colours are interleaved over this many layers, so that the last label does not hide the others. */
const LAYERS = 16;

function slotOf(column: VectorColumn, slot: number): Float64Array {
  const { matrix } = column;
  return new Float64Array(column.length).map((_, row) => {
    if (column.isNull(row)) return NaN;
    if (column.sizeAt(row) < 2) {
      const reason = `A point needs two slots, but the vector has ${column.sizeAt(row)}.`;
      throw new CinderError('SIZE_MISMATCH', reason, { row });
    }
    if (!matrix.indices) return matrix.values[row * matrix.size + slot];
    const end = Math.min(matrix.offsets[row + 1], matrix.offsets[row] + slot + 1);
    for (let entry = matrix.offsets[row]; entry < end; entry++)
      if (matrix.indices[entry] === slot) return matrix.values[entry];
    return 0;
  });
}

function coordinates(table: Table, columns: unknown): { name: string; values: Float64Array }[] {
  if (typeof columns !== 'string') {
    const expected = "a vector column's name, or an array of two numeric columns' names";
    const pair = where(listOf(text), expected, ({ length }) => length === 2);
    return check('columns', columns, pair).map((name) => ({ name, values: numbersIn(table, name) }));
  }
  const column = table.column(columns);
  return within({ column: columns }, () => {
    if (column instanceof VectorColumn)
      return [0, 1].map((slot) => ({ name: `${columns}[${slot}]`, values: slotOf(column, slot) }));
    const reason = `One column must be a vector, but its type is ${column.type}. Name two numeric columns as [x, y].`;
    throw new CinderError('WRONG_TYPE', reason);
  });
}

/** Spreads consecutive numbers over 32 bits, so that a table sorted by label favours none. */
function shuffled(point: number): number {
  return Math.imul(point, 0x9e3779b9) >>> 0;
}

/** One point of those in each cell, chosen without regard to its label. */
function thin(xs: Float64Array, ys: Float64Array): number[] {
  const chosen = new Map<number, number>();
  for (let point = 0; point < xs.length; point++) {
    const cell = (Math.floor(xs[point] / CELL) << 12) | Math.floor(ys[point] / CELL);
    const rival = chosen.get(cell);
    if (rival === undefined || shuffled(point) < shuffled(rival)) chosen.set(cell, point);
  }
  return [...chosen.values()];
}

function drawPoints(xs: Float64Array, ys: Float64Array, colourOf: (point: number) => string): Markup {
  const drawn = xs.length > MAX_POINTS ? thin(xs, ys) : xs.keys();
  const layers = Array.from({ length: 1 + LAYERS }, () => new Map<string, [number, number][]>());
  let turn = 0;
  for (const point of drawn) {
    const colour = colourOf(point);
    const layer = layers[colour === OTHERS ? 0 : 1 + (turn++ % LAYERS)];
    if (!layer.has(colour)) layer.set(colour, []);
    layer.get(colour)!.push([xs[point], ys[point]]);
  }
  const diameter = Math.min(7, Math.max(3, 30 / xs.length ** 0.25));
  const paths = layers.flatMap((layer) =>
    Array.from(layer, ([colour, points]) => dots(points, colour, diameter)),
  );
  return element('g', { class: 'points' }, paths);
}

/** A point for each row, at two numeric columns `[x, y]` or at the first two slots of a vector column. */
export function scatter(
  frame: DataFrame,
  columns: string | readonly [string, string],
  options?: ScatterOptions,
): Chart {
  return within({ source: 'scatter' }, () => {
    const table = tableOf(frame);
    const [xColumn, yColumn] = coordinates(table, columns);
    const settings = chartOptions(options, { label: text, xTitle: text, yTitle: text });
    const { label, xTitle = xColumn.name, yTitle = yColumn.name } = settings;
    const { legend, colourOf } =
      label === undefined
        ? { legend: [{ name: 'Row', colour: BLUE }], colourOf: () => BLUE }
        : colourByLabel(table, label);
    const isPlaced = (_: number, row: number): number =>
      Number(Number.isFinite(xColumn.values[row]) && Number.isFinite(yColumn.values[row]));
    const rows = rowsWhere(new Uint8Array(table.rowCount).map(isPlaced));
    const [xs, ys] = [gather(xColumn.values, rows), gather(yColumn.values, rows)];

    return drawPage(settings, {
      title: `${yTitle} against ${xTitle}`,
      notes: [
        counted(rows.length, 'point'),
        leftOutNote(table.rowCount - rows.length),
        rows.length > MAX_POINTS && 'one is drawn where several overlap',
      ],
      legend: legend.map((entry) => ({ ...entry, shape: 'dot' })),
      legendTitle: label,
      height: 520,
      draw(outer) {
        const xAxis = { name: xTitle, ...extent(xs) };
        const { x, y, area, marks } = drawAxes(outer, xAxis, { name: yTitle, ...extent(ys) });
        if (rows.length === 0) return [...marks, notice('No points', area)];
        return [...marks, drawPoints(xs.map(x.at), ys.map(y.at), (point) => colourOf(rows[point]))];
      },
    });
  });
}
