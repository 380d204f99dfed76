import type { TableFormat } from '../worker/downloads.js';
import type { Rows } from '../worker/rows.js';
import type { View } from '../worker/session.js';
import { announce, type TaskQueue } from './activity.js';
import { byId, element, save } from './dom.js';
import type { Engine } from './engine.js';
import { Pager } from './pager.js';
import { whole } from './format.js';

const viewChoice = byId<HTMLSelectElement>('view');
const formatChoice = byId<HTMLSelectElement>('format');

function drawTable({ columns }: Rows, firstRow: number): void {
  const alignment = (isNumeric: boolean): string => (isNumeric ? 'number' : '');
  const headings = columns.map(({ name, type, isNumeric }) =>
    element(
      'th',
      { scope: 'col', class: alignment(isNumeric), title: name },
      name,
      element('code', {}, type),
    ),
  );
  const lines = (columns[0]?.cells ?? []).map((_, row) =>
    element(
      'tr',
      {},
      element('th', { scope: 'row', class: 'position' }, whole(firstRow + row + 1)),
      ...columns.map(({ cells, isNumeric }) => {
        const cell = cells[row];
        return element(
          'td',
          { class: alignment(isNumeric), title: cell ?? '' },
          cell ?? element('i', {}, 'null'),
        );
      }),
    ),
  );
  byId('rows-table').replaceChildren(
    element(
      'thead',
      {},
      element('tr', {}, element('th', { scope: 'col', class: 'position' }, 'Row'), ...headings),
    ),
    element('tbody', {}, ...lines),
  );
}

export class RowsView {
  readonly #rowPager: Pager;
  readonly #columnPager: Pager;
  #fileStem = '';

  constructor(
    private readonly engine: Engine,
    tasks: TaskQueue,
  ) {
    const redraw = (): void => tasks.add(() => this.#draw());
    this.#rowPager = new Pager(byId('row-pager'), 'Rows', 12, redraw);
    this.#columnPager = new Pager(byId('column-pager'), 'Columns', 30, redraw);
    viewChoice.onchange = () => tasks.add(() => this.#drawFromStart());
    byId('download-rows').onclick = () => tasks.add(() => this.#download());
  }

  async #draw(): Promise<void> {
    const window = {
      firstRow: this.#rowPager.first,
      rows: this.#rowPager.size,
      firstColumn: this.#columnPager.first,
      columns: this.#columnPager.size,
    };
    const view = viewChoice.value as View;
    const rows = await this.engine.call('rows', view, window);
    byId('rows-title').textContent = view === 'input' ? 'Rows as read' : 'Transformed rows';
    drawTable(rows, window.firstRow);
    this.#rowPager.show(rows.rowCount);
    this.#columnPager.show(rows.columnCount);
  }

  #drawFromStart(): Promise<void> {
    this.#rowPager.first = this.#columnPager.first = 0;
    return this.#draw();
  }

  /** Shows the model's result or, while there is none, the file's own rows. */
  async show(fileName: string, hasResult: boolean): Promise<void> {
    this.#fileStem = fileName.replace(/\.\w+(\.gz)?$/i, '');
    for (const option of viewChoice.options) option.disabled = !hasResult && option.value !== 'input';
    viewChoice.value = hasResult ? 'outputs' : 'input';
    await this.#drawFromStart();
    byId('rows').hidden = false;
  }

  async #download(): Promise<void> {
    const [view, format] = [viewChoice.value as View, formatChoice.value as TableFormat];
    announce('Writing the rows…');
    const name = `${this.#fileStem}${view === 'input' ? '' : '-transformed'}.${format}`;
    save(await this.engine.call('tableFile', view, format), name);
  }
}
