import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runExample } from './example.mjs';

const search = (project, ...args) => runExample(project, 'text-search/search.mjs', ...args);

export const textSearch = {
  async 'text search gives the cosines of the formula'(project) {
    writeFileSync(join(project, 'fruit.txt'), 'The red apple\nRed, red cherry\nA green pear\nÉclair\n');
    // A term's weight is its count times log((documents + 1) / (documents that have it + 1)).
    const [red, rare] = [Math.log(5 / 3), Math.log(5 / 2)];
    const query = Math.hypot(red, rare);
    const cherry = (2 * red * red + rare * rare) / (query * Math.hypot(2 * red, rare));
    const apple = (red * red) / (query * query);
    assert.equal(
      await search(project, 'the RED cherry', 'fruit.txt'),
      `${cherry.toFixed(4)}  Red, red cherry\n${apple.toFixed(4)}  The red apple\n`,
    );
    assert.equal(await search(project, 'éclair', 'fruit.txt'), '1.0000  Éclair\n');
    assert.equal(await search(project, 'a plum', 'fruit.txt'), 'Nothing matches.\n');
  },

  async 'text search finds the right article'(project) {
    assert.match(await search(project, 'forgotten password'), /^0\.\d{4} {2}Reset a forgotten password/);
  },
};
