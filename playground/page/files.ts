// Opens and closes the table and the model.
import { announce, complain, messageOf } from './activity.js';
import { byId, say } from './dom.js';
import { call, replay } from './engine.js';
import { clearResult, offerLabels, run, state, useSpec } from './pipeline.js';
import { offerColumns, plotInput } from './plots.js';
import { showProfile } from './profile.js';
import { counted, duration, fileSize } from './wording.js';

export type Slot = 'table' | 'model';

function showSlot(slot: Slot, name?: string, details: string[] = []): void {
  say(`${slot}-name`, name);
  say(`${slot}-details`, details.join(' · '));
  byId(`${slot}-hint`).hidden = name !== undefined;
  byId(`${slot}-close`).hidden = name === undefined;
  document.body.classList.toggle('started', Boolean(state.table || state.model || state.keepsSpec));
}

export function close(slot: Slot): void {
  state[slot] = replay[slot] = undefined;
  if (slot === 'model') state.keepsSpec = false;
  else {
    byId('profile').hidden = byId('plots').hidden = true;
    byId('input-charts').replaceChildren();
    say('credit');
  }
  byId('rows').hidden = true;
  showSlot(slot);
  clearResult();
}

async function open(file: File, label: string | undefined): Promise<Slot> {
  announce(`Reading ${file.name}…`);
  const { value: opened, milliseconds } = await call('open', file);
  const slot = opened.kind === 'table' ? 'table' : 'model';
  const details = [fileSize(file.size), `read in ${duration(milliseconds)}`];
  close(slot);
  if (opened.kind === 'table') {
    const columns = opened.dtypes.map(([name]) => name);
    state.table = { name: file.name, rows: opened.rows, columns };
    details.unshift(counted(opened.rows, 'row'));
    offerLabels(columns, label);
    offerColumns(opened.dtypes);
  } else if (opened.kind === 'model') {
    state.model = opened;
    details.unshift(counted(opened.outline.stages.length, 'stage'));
  } else {
    state.keepsSpec = true;
    details.unshift('Not fitted');
    useSpec(opened.spec);
  }
  if (opened.kind !== 'spec') replay[slot] = { method: 'open', args: [file] };
  showSlot(slot, file.name, details);
  clearResult();
  return slot;
}

async function survey(): Promise<void> {
  try {
    announce('Profiling…');
    showProfile(await call('profile'));
    await plotInput();
  } catch (error) {
    close('table');
    throw error;
  }
}

/** Opens tables and models in any order. A file that cannot be read leaves the page as it was. */
export async function openAll(
  files: File[],
  { label, credit }: { label?: string; credit?: string } = {},
): Promise<void> {
  const filled = new Set<Slot>();
  const problems: string[] = [];
  for (const file of files) {
    try {
      filled.add(await open(file, label));
    } catch (error) {
      problems.push(`Could not open ${file.name}. ${messageOf(error)}`);
      complain(problems.join('\n'));
    }
  }
  if (filled.has('table')) {
    say('credit', credit);
    await survey();
  }
  if (filled.size > 0) await run({ suggests: !state.keepsSpec });
}
