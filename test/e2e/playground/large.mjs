import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { temporaryFolder } from '../runtimes/harness/packed.mjs';

function writeTable(names, rows, cellsOf) {
  const path = join(temporaryFolder(), 'large.csv');
  const lines = Array.from({ length: rows }, (_, row) => cellsOf(row).join());
  writeFileSync(path, `${names.join()}\n${lines.join('\n')}\n`);
  return path;
}

const scramble = (n) => Math.imul(n ^ (n >>> 7), 0x9e3779b1) >>> 8;

/** However large the table is, the page holds only a window on it. */
async function expectSmallPage(user) {
  assert.equal(await user.text('#problem, #pipeline-problem, #plots .note'), '');
  assert.equal(await user.text('#rows-title'), 'Transformed rows');
  assert.ok((await user.page.locator('*').count()) < 5000);
}

export const large = {
  async 'takes a 50 MB file'(user) {
    const path = writeTable(['order', 'price', 'weight', 'shop', 'day'], 1_000_000, (row) => [
      `order-no-${row}`,
      scramble(row) / 100,
      row % 50 ? scramble(row + 1) / 1000 : '',
      `shop-${scramble(row) % 20}`,
      `2024-03-${10 + (row % 20)}`,
    ]);
    await user.choose(path);
    assert.match(await user.text('#table-details'), /^1,000,000 rows · 5\d\.\d MB/);
    assert.equal((await user.texts('#tiles dd'))[2], '20,000 0.4%');
    await expectSmallPage(user);
  },

  async 'takes 785 columns, and pages through them'(user) {
    const pixels = Array.from({ length: 784 }, (_, i) => `pixel${i}`);
    const path = writeTable(['digit', ...pixels], 2000, (row) => [
      row % 10,
      ...pixels.map((_, i) => (i % 10 === row % 10 ? scramble(784 * row + i) % 256 : 0)),
    ]);
    await user.choose(path);
    await user.select('Label', 'digit');
    assert.match(await user.text('#rows-table thead'), /vector of 784/);
    await user.select('Show', 'The input');
    await user.page.locator('#column-pager button').last().click();
    await user.idle();
    assert.equal(await user.text('#column-pager span'), 'Columns 31–60 of 785');
    assert.equal((await user.cells('#rows-table thead'))[0][1], 'pixel29int');
    await user.select('Show', 'Final columns');
    await expectSmallPage(user);
  },

  async 'answers during a fit that would take hours, stops it, and goes on'(user) {
    const path = writeTable(['text'], 2000, (row) => [`w${row % 7} w${row % 11} w${row % 13}`]);
    await user.choose(path);
    const stopped = user.fit([
      { class: 'Tokenizer', params: { inputCol: 'text', outputCol: 'words' } },
      { class: 'Word2Vec', params: { inputCol: 'words', maxIter: 10_000_000 } },
    ]);
    await user.page.getByRole('status').getByText('Fitting Word2Vec').waitFor();
    await user.button('Stop').click();
    await stopped;
    assert.match(await user.text('#pipeline-note'), /Stopped/);
    await user.fit([{ class: 'Tokenizer', params: { inputCol: 'text', outputCol: 'words' } }]);
    assert.deepEqual((await user.cells('#rows-table tbody'))[1], ['2', '[w1, w1, w1]']);
  },
};
