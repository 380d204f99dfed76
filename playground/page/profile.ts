import type { ColumnProfile, Profile } from '../worker/profile.js';
import type { Timed } from '../worker/session.js';
import { byId, element, setText } from './dom.js';
import { Pager } from './pager.js';
import { duration, rounded, share, whole } from './format.js';

function tile(name: string, count: number, total?: number): HTMLElement {
  const detail = total && count > 0 ? [' ', element('small', {}, share(count, total))] : [];
  return element('div', {}, element('dt', {}, name), element('dd', {}, whole(count), ...detail));
}

function columnRow({ name, type, missing, distinct, statistics, outliers }: ColumnProfile): HTMLElement {
  const number = (value: number | null | undefined, format = rounded): HTMLElement =>
    element('td', { class: 'number' }, typeof value === 'number' ? format(value) : '');
  const highlighted = (count: number | undefined): HTMLElement =>
    count ? element('td', { class: 'number' }, element('mark', {}, whole(count))) : number(count);
  return element(
    'tr',
    {},
    element('th', { scope: 'row', title: name }, name),
    element('td', {}, element('code', {}, type)),
    highlighted(missing),
    highlighted(outliers),
    number(distinct, whole),
    ...(statistics ?? Array<null>(5).fill(null)).map((value) => number(value)),
  );
}

export class ProfileView {
  #columns: readonly ColumnProfile[] = [];
  readonly #pager = new Pager(byId('profile-pager'), 'Columns', 12, () => this.#drawColumns());

  #drawColumns(): void {
    const { first, size } = this.#pager;
    this.#pager.show(this.#columns.length);
    byId('profile-columns').replaceChildren(...this.#columns.slice(first, first + size).map(columnRow));
  }

  show({ value, milliseconds }: Timed<Profile>): void {
    const { rows, columns, missing, duplicates, outliers } = value;
    this.#columns = columns;
    byId('tiles').replaceChildren(
      tile('Rows', rows),
      tile('Columns', columns.length),
      tile('Missing cells', missing, rows * columns.length),
      tile('Duplicate rows', duplicates, rows),
      tile('Rows with outliers', outliers, rows),
    );
    this.#pager.first = 0;
    this.#drawColumns();
    setText('profile-time', `Profiled in ${duration(milliseconds)}`);
    byId('profile').hidden = false;
  }
}
