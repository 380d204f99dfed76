// Holds the table and the model that are open, and runs one on the other.
import type { ModelFormat } from '../worker/downloads.js';
import type { Outline } from '../worker/stages.js';
import { announce, messageOf, task } from './activity.js';
import { byId, fillSelect, save, say } from './dom.js';
import { call, replay, Stopped } from './engine.js';
import { plotResult } from './plots.js';
import { showRows } from './rows.js';
import { showNeeds, showStages } from './stages.js';
import { counted, duration } from './wording.js';

interface State {
  table?: { name: string; rows: number; columns: string[] };
  /** A fitted model from a file. Without one, the spec is fitted. */
  model?: { outline: Outline; note?: string };
  /** Whether the spec came from a file, so that a new table does not replace it with a suggestion. */
  keepsSpec?: boolean;
}

export const state: State = {};

const labelChoice = byId<HTMLSelectElement>('label');
const editor = byId<HTMLTextAreaElement>('spec');

const chosenLabel = (): string | undefined => (labelChoice.selectedIndex > 0 ? labelChoice.value : undefined);

export function offerLabels(columns: string[], chosen?: string): void {
  const options = columns.map((name) => new Option(name, name, false, name === chosen));
  fillSelect(labelChoice, [new Option('None', ''), ...options]);
}

export function useSpec(spec: string): void {
  editor.value = spec;
  byId<HTMLDetailsElement>('editor').open = true;
}

/** Takes down what came from the model before, and sets the card out for what is open now. */
export function clearResult(): void {
  const { table, model, keepsSpec } = state;
  replay.result = undefined;
  if (!model) replay.model = undefined;
  for (const id of ['pipeline-problem', 'fit-time', 'transform-time', 'rows-note']) say(id);
  byId('result-charts').replaceChildren();
  byId('pipeline').hidden = !table && !model && !keepsSpec;
  byId('suggestion').hidden = !table || !!model;
  byId('editor').hidden = !!model;
  byId('needs').hidden = !model;
  say('pipeline-note', table ? model?.note : `${model?.note ?? ''} Add a table to run this on.`.trim());
  showStages(model?.outline);
  if (model) showNeeds(model.outline, table?.columns);
}

async function fit(): Promise<void> {
  announce('Fitting…');
  const spec = editor.value;
  const { value, milliseconds } = await call('fit', spec);
  replay.model = { method: 'fit', args: [spec] };
  showStages(value);
  say('fit-time', `Fitted in ${duration(milliseconds)}`);
}

async function transform(rowsBefore: number): Promise<void> {
  announce('Transforming…');
  const label = state.model ? undefined : chosenLabel();
  const { value: rows, milliseconds } = await call('transform', label);
  replay.result = { method: 'transform', args: [label] };
  say('transform-time', `Transformed in ${duration(milliseconds)}`);
  if (rows < rowsBefore) say('rows-note', `The pipeline dropped ${counted(rowsBefore - rows, 'row')}.`);
}

/** Applies the loaded model, or else fits the spec and applies that. `suggests` writes a new spec first. */
export async function run({ suggests }: { suggests: boolean }): Promise<void> {
  clearResult();
  const { table, model } = state;
  if (!table) return;
  await showRows(table.name, false);
  try {
    if (!model && suggests) {
      announce('Choosing stages…');
      editor.value = '';
      editor.value = await call('suggest', chosenLabel());
    }
    if (!model) await fit();
    await transform(table.rows);
  } catch (error) {
    byId<HTMLDetailsElement>('editor').open = true;
    if (error instanceof Stopped) say('pipeline-note', 'Stopped before there was a result.');
    return say('pipeline-problem', messageOf(error));
  }
  await showRows(table.name, true);
  await plotResult();
}

labelChoice.onchange = () => task(() => run({ suggests: !state.keepsSpec }));
byId('suggest').onclick = () => task(() => run({ suggests: true }));
byId('fit').onclick = () => task(() => run({ suggests: false }));
editor.onkeydown = ({ key, ctrlKey, metaKey }) => {
  if (key === 'Enter' && (ctrlKey || metaKey)) byId('fit').click();
};

byId('download-model').onclick = () =>
  task(async () => {
    const format = byId<HTMLSelectElement>('model-format').value as ModelFormat;
    announce('Writing the model…');
    save(await call('modelFile', format), format === 'json' ? 'model.json' : 'spark-model.zip');
  });
