import embedded from 'embedded:samples';
import { showError, showFitProgress, TaskQueue } from './activity.js';
import type { App } from './app.js';
import { byId } from './dom.js';
import { Engine } from './engine.js';
import { close, openAll } from './files.js';
import { bindPipelineControls, run } from './pipeline.js';
import { plotInput } from './plots.js';
import { ProfileView } from './profile.js';
import { RowsView } from './rows.js';

const SAMPLES = {
  penguins: {
    files: ['penguins.json'],
    label: 'Species',
    credit:
      'Palmer penguins, by Kristen Gorman and Palmer Station LTER (CC0), from the vega-datasets package.',
  },
  churn: {
    files: ['customers.csv', 'spark-model.zip'],
    credit: 'Made-up customers, and a model that Spark trained on others like them.',
  },
};

function sampleFile(name: string): File {
  return new File([Uint8Array.from(atob(embedded[name]), (byte) => byte.charCodeAt(0))], name);
}

function bindFileControls(app: App): void {
  const { tasks } = app;
  for (const [name, { files, ...about }] of Object.entries(SAMPLES)) {
    byId(`sample-${name}`).onclick = () =>
      tasks.add(() => {
        close(app, 'model');
        return openAll(app, files.map(sampleFile), about);
      });
  }

  function receive(list: FileList | null | undefined): void {
    const files = [...(list ?? [])];
    if (files.length > 0) tasks.add(() => openAll(app, files));
  }

  const picker = byId<HTMLInputElement>('picker');
  byId('choose').onclick = () => picker.click();
  picker.onchange = () => {
    receive(picker.files);
    // Otherwise the same file could not be chosen again once it has been mended.
    picker.value = '';
  };

  const holdsFiles = (event: DragEvent): boolean => event.dataTransfer?.types.includes('Files') ?? false;
  document.ondragover = (event) => {
    if (!holdsFiles(event)) return;
    event.preventDefault();
    document.body.classList.add('dragging');
  };
  document.ondragleave = ({ relatedTarget }) => {
    if (!relatedTarget) document.body.classList.remove('dragging');
  };
  document.ondrop = (event) => {
    document.body.classList.remove('dragging');
    if (!holdsFiles(event)) return;
    event.preventDefault();
    receive(event.dataTransfer?.files);
  };

  for (const slot of ['table', 'model'] as const) {
    byId(`${slot}-close`).onclick = () => {
      byId('choose').focus();
      tasks.add(() => {
        close(app, slot);
        return run(app, { suggests: !app.keepsSpec });
      });
    };
  }
}

function main(): void {
  const [engine, tasks] = [new Engine(showFitProgress), new TaskQueue()];
  const app: App = { engine, tasks, profileView: new ProfileView(), rowsView: new RowsView(engine, tasks) };
  bindFileControls(app);
  bindPipelineControls(app);
  byId('plotted').onchange = () => tasks.add(() => plotInput(engine));
  byId('dismiss').onclick = () => showError('');
  byId('stop').onclick = () => {
    tasks.cancel();
    engine.stop();
  };
}

main();
