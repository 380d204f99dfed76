import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { zipSync } from 'fflate';
import { file } from './driver.mjs';
import { PEOPLE, SCALE_AGE } from './tables.mjs';

const BAD_FILES = [
  ['ragged.csv', 'a,b\n1,2\n3,4\n5,6,7\n8,9\n', /line 4/],
  ['empty.csv', '', /empty/],
  [
    'photo.png',
    Buffer.from('89504e470d0a1a0a0000000d49484452000000010000000108060000001f15c489', 'hex'),
    /not text/,
  ],
  ['cut.csv.gz', gzipSync(PEOPLE).subarray(0, 30), /cut off/],
  ['cut.parquet', 'PAR1 and no more', /Parquet/],
  ['cut.zip', 'PK\x03\x04 and no more', /zip/],
  ['photos.zip', zipSync({ 'a.txt': new Uint8Array(1) }), /metadata|Spark/],
  ['book.xlsx', 'PK\x03\x04', /Save it as CSV/],
  ['model.json', '{"format": "cinderml", "version": 1, "class": "PCAModle"}', /PCAModel/],
];

export const badInput = {
  async 'a bad file is named with its fault, and changes nothing'(user) {
    await user.choose(file('people.csv', PEOPLE));
    const rows = await user.cells('#rows-table');
    for (const [name, content, reason] of BAD_FILES) {
      await user.choose(file(name, content));
      const [lead, problem] = [`Could not open ${name}. `, await user.text('[role=alert] #problem-text')];
      assert.ok(problem.startsWith(lead), `${name}: ${problem}`);
      assert.match(problem.slice(lead.length), reason);
    }
    await user.select('Show', 'Final columns');
    assert.deepEqual(await user.cells('#rows-table'), rows);
    assert.equal(await user.text('#problem'), '');
  },

  async 'a bad spec is explained, and can be mended'(user) {
    await user.choose(file('people.csv', PEOPLE));
    for (const [spec, reason] of [
      ['{"format": ', /not JSON/],
      [[{ class: 'Imputer', params: { stratgy: 'mean' } }], /"strategy"/],
      [SCALE_AGE.slice(1), /"filled"/],
    ]) {
      await user.fit(spec);
      assert.match(await user.text('#pipeline-problem'), reason);
      assert.equal(await user.text('#model-downloads'), '');
    }
    await user.press('Reset to the suggestion');
    assert.equal(await user.text('#pipeline-problem'), '');
    assert.equal(await user.text('#rows-title'), 'Transformed rows');
  },

  async 'HTML in a cell, a column name and a file name stays text'(user) {
    const [cell, column, name] = ['cell', 'column', 'name'].map(
      (id) => `</title><img class=injected src=${id}>`,
    );
    const fileName = `${name.replace('/', '')}.csv`;
    await user.choose(file(fileName, `${column},__proto__,summary\n${cell},1,5\nplain,2,7\n${cell},4,6\n`));
    await user.select('Column', column);
    await user.select('Label', column);
    assert.equal(await user.text('#table-name'), fileName);
    assert.deepEqual(await user.texts('#profile-columns th'), [column, '__proto__', 'summary']);
    assert.equal((await user.cells('#rows-table tbody'))[0][1], cell);
    assert.ok((await user.text('#stages')).includes(column));
    for (const chart of ['#input-charts', '#result-charts'])
      assert.ok((await user.text(chart)).includes(cell));
    assert.equal(await user.page.locator('.injected').count(), 0);

    await user.choose(file('model.json', await user.download('model', 'JSON')), file(fileName, ''));
    assert.ok((await user.text('#needs')).includes(column));
    assert.ok((await user.text('#problem')).includes(fileName));
    assert.equal(await user.page.locator('.injected').count(), 0);
  },
};
