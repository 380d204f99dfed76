import assert from 'node:assert/strict';
import { gzipSync } from 'node:zlib';
import { file } from './driver.mjs';

export const PEOPLE = `age,city,bought
20,Oslo,yes
30,Lima,no
,Oslo,yes
40,Lima,no
30,Lima,no
400,,yes
`;

export const SCALE_AGE = [
  { class: 'Imputer', params: { inputCol: 'age', outputCol: 'filled', strategy: 'median' } },
  { class: 'VectorAssembler', params: { inputCols: ['filled'], outputCol: 'raw' } },
  { class: 'MaxAbsScaler', params: { inputCol: 'raw', outputCol: 'scaled' } },
];

export const tables = {
  async 'profiles a dropped CSV, fits it and plots it'(user) {
    await user.drop('people.csv', PEOPLE);
    assert.deepEqual(await user.texts('#tiles dd'), ['6', '3', '2 11.1%', '1 16.7%', '1 16.7%']);
    const [age, city] = await user.cells('#profile-columns');
    assert.deepEqual(age, ['age', 'int', '1', '1', '4', '104', '165.6', '20', '30', '400']);
    assert.deepEqual(city, ['city', 'string', '1', '', '2', '', '', '', '', '']);
    assert.deepEqual(await user.texts('#rows-title'), ['Transformed rows']);
    assert.match(await user.text('.time'), /^Profiled in .*s\nFitted in .*s\nTransformed in .*s$/);
    assert.match(
      await user.text('#plots'),
      /Distribution of age.*Quartiles.*Missing values.*PCA of features/s,
    );
    await user.select('Column', 'city');
    assert.match(await user.text('#plots'), /Rows by city/);
    assert.equal(user.page.workers().length, 1);
  },

  async 'keeps the chosen label out of the features'(user) {
    await user.choose(file('people.csv', PEOPLE));
    assert.match(await user.page.inputValue('#spec'), /bought_onehot/);
    await user.select('Label', 'bought');
    assert.doesNotMatch(await user.page.inputValue('#spec'), /bought_onehot/);
    const labels = (await user.cells('#rows-table tbody')).map((row) => row.at(-1));
    assert.deepEqual(labels, ['1', '0', '1', '0', '0', '1']);
  },

  async 'fits an edited spec'(user) {
    await user.choose(file('people.csv', PEOPLE));
    await user.fit(SCALE_AGE);
    assert.deepEqual(await user.texts('#stages strong'), [
      'ImputerModel',
      'VectorAssembler',
      'MaxAbsScalerModel',
    ]);
    const scaled = (await user.cells('#rows-table tbody')).map(([, cell]) => cell);
    assert.deepEqual(scaled, ['[0.05]', '[0.075]', '[0.075]', '[0.1]', '[0.075]', '[1]']);
    await user.select('Show', 'All columns');
    assert.deepEqual((await user.cells('#rows-table tbody'))[2], [
      '3',
      'null',
      'Oslo',
      'yes',
      '30',
      '[30]',
      '[0.075]',
    ]);
  },

  async 'reads gzip, JSON Lines, LIBSVM and text'(user) {
    for (const [name, content, types] of [
      ['people.csv.gz', gzipSync(PEOPLE), ['int', 'string', 'string']],
      ['events', '{"a": 1.5, "b": [1]}\n{"a": 2, "b": []}\n', ['double', 'array<bigint>']],
      ['points.txt', '1 1:0.5 3:2\n0 2:1\n', ['double', 'vector']],
      ['notes.txt', 'One, two\nThree\n', ['string']],
    ]) {
      await user.choose(file(name, content));
      assert.deepEqual(await user.texts('#profile-columns code'), types, name);
    }
  },

  async 'shows the penguins with their credit, and pages through them'(user) {
    await user.press('penguins');
    assert.match(await user.text('#credit'), /Kristen Gorman/);
    assert.match(await user.text('#result-charts .legend'), /Adelie.*Chinstrap.*Gentoo/);
    await user.press('Next rows');
    assert.equal(await user.text('#row-pager span'), 'Rows 13–24 of 344');
    assert.equal((await user.cells('#rows-table tbody'))[0][0], '13');
    await user.press('Close the table');
    assert.deepEqual(await user.texts('#profile, #pipeline, #rows, #plots, #credit'), []);
  },
};
