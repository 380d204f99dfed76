import { scaleLinear } from 'd3-scale';
import type { Table } from '../columns/table.js';
import { isNumeric } from '../types/data-type.js';
import { binName, binOf, roundEdges } from './bins.js';
import { categoriesOf, mostFrequent } from './categories.js';
import { CATEGORIES, MISSING, OTHERS, RAMP } from './colours.js';
import type { LegendEntry } from './page.js';
import { counted } from './text.js';
import { extent, finiteOnly, numbersIn } from './values.js';

interface Colouring {
  readonly legend: readonly LegendEntry[];
  colourOf(row: number): string;
}

function byCategory(table: Table, label: string): Colouring {
  const { categories, ofRow } = categoriesOf(table, label);
  const present = categories.filter(({ value, count }) => value !== null && count > 0);
  const named = mostFrequent(present, CATEGORIES.length);
  const colours = new Map(named.map((category, i) => [category, CATEGORIES[i]]));
  const nulls = categories.find(({ value }) => value === null);
  if (nulls) colours.set(nulls, MISSING);
  const legend = Array.from(colours, ([{ name }, colour]) => ({ name, colour }));
  if (named.length < present.length)
    legend.push({ name: counted(present.length - named.length, 'other'), colour: OTHERS });
  return { legend, colourOf: (row) => colours.get(ofRow[row]) ?? OTHERS };
}

function byRange(values: Float64Array): Colouring {
  const finite = finiteOnly(values);
  const edges = roundEdges(extent(finite), 6);
  const ramp = scaleLinear([0, 0.5, 1], RAMP);
  const legend = edges
    .slice(1)
    .map((_, bin) => ({ name: binName(bin, edges), colour: ramp(bin / Math.max(1, edges.length - 2)) }));
  if (finite.length < values.length) legend.push({ name: 'no finite value', colour: OTHERS });
  return {
    legend,
    colourOf: (row) => (Number.isFinite(values[row]) ? legend[binOf(values[row], edges)].colour : OTHERS),
  };
}

function hasFewValues(values: Float64Array): boolean {
  const seen = new Set<number>();
  return values.every((value) => Number.isNaN(value) || seen.add(value).size <= CATEGORIES.length);
}

/** A colour for each category, or shades for a numeric label that has more values than there are colours. */
export function colourByLabel(table: Table, label: string): Colouring {
  const { type, attribute } = table.field(label);
  const values = isNumeric(type) && !attribute?.labels ? numbersIn(table, label) : undefined;
  return values && !hasFewValues(values) ? byRange(values) : byCategory(table, label);
}
