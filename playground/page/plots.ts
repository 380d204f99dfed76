import { announce, messageOf } from './activity.js';
import { byId, element, fillSelect } from './dom.js';
import type { Engine } from './engine.js';

const columnChoice = byId<HTMLSelectElement>('plotted');
/** The width from which style.css puts two charts side by side. */
const TWO_ACROSS = matchMedia('(min-width: 900px)');

function figure(svg: string): HTMLElement {
  const chart = new DOMParser().parseFromString(svg, 'image/svg+xml').documentElement;
  return element('figure', {}, chart);
}

async function draw(
  id: string,
  charts: (size: { width: number; height: number }) => Promise<string[]>,
): Promise<void> {
  announce('Drawing the plots…');
  const room = byId('main').clientWidth / (TWO_ACROSS.matches ? 2 : 1) - 48;
  try {
    const drawn = await charts({ width: Math.max(440, Math.round(room)), height: 360 });
    byId(id).replaceChildren(...drawn.map(figure));
  } catch (error) {
    byId(id).replaceChildren(element('p', { class: 'note' }, `A plot is left out. ${messageOf(error)}`));
  }
  byId('plots').hidden = false;
}

export function plotInput(engine: Engine): Promise<void> {
  const column = columnChoice.options.length > 0 ? columnChoice.value : undefined;
  return draw('input-charts', (size) => engine.call('inputCharts', column, size));
}

export function plotResult(engine: Engine): Promise<void> {
  return draw('result-charts', (size) => engine.call('resultCharts', size));
}

/** Offers the columns that a chart can show, and starts from the first that holds fractions. */
export function offerColumns(dtypes: [string, string][]): void {
  const flat = dtypes.filter(([, type]) => type !== 'vector' && !type.startsWith('array'));
  fillSelect(
    columnChoice,
    flat.map(([name]) => new Option(name, name)),
  );
  columnChoice.selectedIndex = Math.max(
    0,
    flat.findIndex(([, type]) => type === 'double'),
  );
  columnChoice.parentElement!.hidden = flat.length === 0;
}
