import type { Outline, StageOutline } from '../worker/stages.js';
import { byId, element } from './dom.js';
import { whole } from './format.js';

const MAX_NAMES = 3;
const MAX_NEEDS = 24;

const more = (total: number, shown: number): string[] =>
  total > shown ? [` and ${whole(total - shown)} more`] : [];

const names = (columns: string[]): string[] => [
  columns.slice(0, MAX_NAMES).join(', '),
  ...more(columns.length, MAX_NAMES),
];

function stageItem({ name, inputs, outputs, settings }: StageOutline): HTMLElement {
  const flow = [...names(inputs), element('b', {}, ' → '), ...names(outputs)];
  return element(
    'li',
    {},
    element('strong', {}, name),
    ...(outputs.length > 0 ? [element('p', {}, ...flow)] : []),
    element('p', { class: 'settings' }, settings.map((pair) => pair.join(': ')).join(' · ')),
  );
}

export function showStages(outline: Outline | undefined): void {
  byId('stages').replaceChildren(...(outline?.stages.map(stageItem) ?? []));
  byId('stages').hidden = byId('model-downloads').hidden = !outline;
}

/** Lists the columns that a loaded model reads. Those that the table lacks come first. */
export function showNeeds({ needs, needsMore }: Outline, columns: string[] | undefined): void {
  const present = new Set(columns);
  const lacks = (name: string): boolean => columns !== undefined && !present.has(name);
  const items = [...needs]
    .sort((a, b) => Number(lacks(b.name)) - Number(lacks(a.name)))
    .slice(0, MAX_NEEDS)
    .map(({ name, type }) => {
      const detail = lacks(name) ? 'missing' : type;
      const attributes = { class: lacks(name) ? 'lacking' : '' };
      return element('li', attributes, name, ...(detail ? [' ', element('small', {}, detail)] : []));
    });
  const unlisted = [
    ...more(needs.length, MAX_NEEDS),
    ...(needsMore ? ['any that its SQL or formula reads'] : []),
  ];
  const rest = unlisted.map((text) => element('li', {}, element('small', {}, text)));
  byId('needs-list').replaceChildren(...items, ...rest);
}
