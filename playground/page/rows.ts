import type { TableFormat } from '../worker/downloads.js';
import type { Rows } from '../worker/rows.js';
import type { View } from '../worker/session.js';
import { announce, task } from './activity.js';
import { byId, element, save } from './dom.js';
import { call } from './engine.js';
import { Pager } from './pager.js';
import { whole } from './wording.js';

const viewChoice = byId<HTMLSelectElement>('view');
const formatChoice = byId<HTMLSelectElement>('format');
const rowPager = new Pager(byId('row-pager'), 'Rows', 12, () => task(draw));
const columnPager = new Pager(byId('column-pager'), 'Columns', 30, () => task(draw));
let fileStem = '';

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

async function draw(): Promise<void> {
  const window = {
    firstRow: rowPager.first,
    rows: rowPager.size,
    firstColumn: columnPager.first,
    columns: columnPager.size,
  };
  const view = viewChoice.value as View;
  const rows = await call('rows', view, window);
  byId('rows-title').textContent = view === 'input' ? 'Rows as read' : 'Transformed rows';
  drawTable(rows, window.firstRow);
  rowPager.show(rows.rowCount);
  columnPager.show(rows.columnCount);
}

function drawFromStart(): Promise<void> {
  rowPager.first = columnPager.first = 0;
  return draw();
}

/** Shows the model's result or, while there is none, the file's own rows. */
export async function showRows(fileName: string, hasResult: boolean): Promise<void> {
  fileStem = fileName.replace(/\.\w+(\.gz)?$/i, '');
  for (const option of viewChoice.options) option.disabled = !hasResult && option.value !== 'input';
  viewChoice.value = hasResult ? 'outputs' : 'input';
  await drawFromStart();
  byId('rows').hidden = false;
}

viewChoice.onchange = () => task(drawFromStart);

byId('download-rows').onclick = () =>
  task(async () => {
    const [view, format] = [viewChoice.value as View, formatChoice.value as TableFormat];
    announce('Writing the rows…');
    const name = `${fileStem}${view === 'input' ? '' : '-transformed'}.${format}`;
    save(await call('tableFile', view, format), name);
  });
