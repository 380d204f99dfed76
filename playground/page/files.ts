// Opens and closes the table and the model.
import { announce, showError, messageOf } from './activity.js';
import type { App } from './app.js';
import { byId, setText } from './dom.js';
import { clearResult, offerLabels, run, useSpec } from './pipeline.js';
import { offerColumns, plotInput } from './plots.js';
import { counted, duration, fileSize } from './format.js';

export type Slot = 'table' | 'model';

function showSlot(app: App, slot: Slot, name?: string, details: string[] = []): void {
  setText(`${slot}-name`, name);
  setText(`${slot}-details`, details.join(' · '));
  byId(`${slot}-hint`).hidden = name !== undefined;
  byId(`${slot}-close`).hidden = name === undefined;
  document.body.classList.toggle('started', Boolean(app.table || app.model || app.keepsSpec));
}

export function close(app: App, slot: Slot): void {
  app[slot] = app.engine.replay[slot] = undefined;
  if (slot === 'model') app.keepsSpec = false;
  else {
    byId('profile').hidden = byId('plots').hidden = true;
    byId('input-charts').replaceChildren();
    setText('credit');
  }
  byId('rows').hidden = true;
  showSlot(app, slot);
  clearResult(app);
}

async function open(app: App, file: File, label: string | undefined): Promise<Slot> {
  announce(`Reading ${file.name}…`);
  const { value: opened, milliseconds } = await app.engine.call('open', file);
  const slot = opened.kind === 'table' ? 'table' : 'model';
  const details = [fileSize(file.size), `read in ${duration(milliseconds)}`];
  close(app, slot);
  if (opened.kind === 'table') {
    const columns = opened.dtypes.map(([name]) => name);
    app.table = { name: file.name, rows: opened.rows, columns };
    details.unshift(counted(opened.rows, 'row'));
    offerLabels(columns, label);
    offerColumns(opened.dtypes);
  } else if (opened.kind === 'model') {
    app.model = opened;
    details.unshift(counted(opened.outline.stages.length, 'stage'));
  } else {
    app.keepsSpec = true;
    details.unshift('Not fitted');
    useSpec(opened.spec);
  }
  if (opened.kind !== 'spec') app.engine.replay[slot] = { method: 'open', args: [file] };
  showSlot(app, slot, file.name, details);
  clearResult(app);
  return slot;
}

async function profileTable(app: App): Promise<void> {
  try {
    announce('Profiling…');
    app.profileView.show(await app.engine.call('profile'));
    await plotInput(app.engine);
  } catch (error) {
    close(app, 'table');
    throw error;
  }
}

/** Opens tables and models in any order. A file that cannot be read leaves the page as it was. */
export async function openAll(
  app: App,
  files: File[],
  { label, credit }: { label?: string; credit?: string } = {},
): Promise<void> {
  const filled = new Set<Slot>();
  const problems: string[] = [];
  for (const file of files) {
    try {
      filled.add(await open(app, file, label));
    } catch (error) {
      problems.push(`Could not open ${file.name}. ${messageOf(error)}`);
      showError(problems.join('\n'));
    }
  }
  if (filled.has('table')) {
    setText('credit', credit);
    await profileTable(app);
  }
  if (filled.size > 0) await run(app, { suggests: !app.keepsSpec });
}
