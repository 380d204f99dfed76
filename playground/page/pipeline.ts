// Runs the model that is open on the table.
import type { ModelFormat } from '../worker/downloads.js';
import { announce, messageOf } from './activity.js';
import type { App } from './app.js';
import { byId, fillSelect, save, setText } from './dom.js';
import { Stopped } from './engine.js';
import { plotResult } from './plots.js';
import { showNeeds, showStages } from './stages.js';
import { counted, duration } from './format.js';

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

/** Clears the previous model's results, and lays out the card for what is open now. */
export function clearResult({ engine, table, model, keepsSpec }: App): void {
  engine.replay.result = undefined;
  if (!model) engine.replay.model = undefined;
  for (const id of ['pipeline-problem', 'fit-time', 'transform-time', 'rows-note']) setText(id);
  byId('result-charts').replaceChildren();
  byId('pipeline').hidden = !table && !model && !keepsSpec;
  byId('suggestion').hidden = !table || !!model;
  byId('editor').hidden = !!model;
  byId('needs').hidden = !model;
  setText('pipeline-note', table ? model?.note : `${model?.note ?? ''} Add a table to run this on.`.trim());
  showStages(model?.outline);
  if (model) showNeeds(model.outline, table?.columns);
}

async function fit({ engine }: App): Promise<void> {
  announce('Fitting…');
  const spec = editor.value;
  const { value, milliseconds } = await engine.call('fit', spec);
  engine.replay.model = { method: 'fit', args: [spec] };
  showStages(value);
  setText('fit-time', `Fitted in ${duration(milliseconds)}`);
}

async function transform({ engine, model }: App, rowsBefore: number): Promise<void> {
  announce('Transforming…');
  const label = model ? undefined : chosenLabel();
  const { value: rows, milliseconds } = await engine.call('transform', label);
  engine.replay.result = { method: 'transform', args: [label] };
  setText('transform-time', `Transformed in ${duration(milliseconds)}`);
  if (rows < rowsBefore) setText('rows-note', `The pipeline dropped ${counted(rowsBefore - rows, 'row')}.`);
}

/** Applies the loaded model, or else fits the spec and applies that. `suggests` writes a new spec first. */
export async function run(app: App, { suggests }: { suggests: boolean }): Promise<void> {
  clearResult(app);
  const { engine, rowsView, table, model } = app;
  if (!table) return;
  await rowsView.show(table.name, false);
  try {
    if (!model && suggests) {
      announce('Choosing stages…');
      editor.value = '';
      editor.value = await engine.call('suggest', chosenLabel());
    }
    if (!model) await fit(app);
    await transform(app, table.rows);
  } catch (error) {
    byId<HTMLDetailsElement>('editor').open = true;
    if (error instanceof Stopped) setText('pipeline-note', 'Stopped before there was a result.');
    return setText('pipeline-problem', messageOf(error));
  }
  await rowsView.show(table.name, true);
  await plotResult(engine);
}

export function bindPipelineControls(app: App): void {
  const { engine, tasks } = app;
  labelChoice.onchange = () => tasks.add(() => run(app, { suggests: !app.keepsSpec }));
  byId('suggest').onclick = () => tasks.add(() => run(app, { suggests: true }));
  byId('fit').onclick = () => tasks.add(() => run(app, { suggests: false }));
  editor.onkeydown = ({ key, ctrlKey, metaKey }) => {
    if (key === 'Enter' && (ctrlKey || metaKey)) byId('fit').click();
  };

  byId('download-model').onclick = () =>
    tasks.add(async () => {
      const format = byId<HTMLSelectElement>('model-format').value as ModelFormat;
      announce('Writing the model…');
      save(await engine.call('modelFile', format), format === 'json' ? 'model.json' : 'spark-model.zip');
    });
}
