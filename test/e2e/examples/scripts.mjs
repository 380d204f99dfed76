import assert from 'node:assert/strict';
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { run } from '../runtimes/harness/run.mjs';
import { runExample } from './example.mjs';

export const scripts = {
  async 'TensorFlow.js learns the penguins from a Float32Array'(project) {
    const folder = join(project, 'examples/tensorflow');
    await run('npm', ['ci', '--prefer-offline', '--ignore-scripts'], { cwd: folder });
    // That link is to the checkout. Without it, the packed library is found further up.
    rmSync(join(folder, 'node_modules/cinderml'));
    const printed = await runExample(project, 'tensorflow/classify.mjs');
    const [, right] = /^Trained on 258 × 7 features\. Right for (\d+) of 86 unseen/.exec(printed) ?? [];
    // Always naming the commonest species gets 38 right.
    assert.ok(right >= 82, printed);
    assert.match(printed, /is a Gentoo/);
    return `${right} of 86 right`;
  },

  async 'clean-table leaves no gap in either part'(project) {
    const printed = await runExample(
      project,
      'clean-table.mjs',
      'node_modules/vega-datasets/data/penguins.json',
      'clean',
    );
    assert.match(printed, /^Read 344 rows, with 18 missing cells/);
    const lines = (part) =>
      readFileSync(join(project, 'clean', part), 'utf8')
        .trim()
        .split('\n')
        .slice(1);
    const rows = [...lines('train.csv'), ...lines('test.csv')].map((line) => line.split(','));
    assert.equal(rows.length, 344);
    assert.ok(rows.every((cells) => cells.length === 7 && !cells.includes('')));
  },

  async 'plot-digits finds the label and the components'(project) {
    // Two pixels vary apart from each other, with variances in the ratio of 9 to 1.
    const images = [
      [60, 20, 0],
      [60, 0, 1],
      [0, 20, 2],
      [0, 0, 3],
    ].map(([a, b, digit]) => `0,${a},${b},${digit}\n`);
    writeFileSync(join(project, 'digits.csv'), images.join(''));
    assert.match(
      await runExample(project, 'plot-digits.mjs', 'digits.csv', 'digits.svg'),
      /Plotted 4 digits/,
    );
    const svg = readFileSync(join(project, 'digits.svg'), 'utf8');
    for (const title of ['Component 1 (90.0%', 'Component 2 (10.0%']) assert.ok(svg.includes(title), title);
  },
};
