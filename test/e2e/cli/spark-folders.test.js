// What the command makes of a folder that holds no types.
import { StringIndexerModel } from 'cinderml';
import { writeSparkModel } from 'cinderml/spark';
import { expect, test } from 'vitest';
import { workplace } from '../../support/command.js';
import { savedStage, under } from '../../support/spark-folders.js';

test('a warning goes to standard error with no control character, until the folder has the type', async () => {
  const name = 'a\u009b31m';
  const stage = savedStage('feature.SQLTransformer', {
    statement: `SELECT concat(\`${name}\`) AS t FROM __THIS__`,
  });
  const typed = [...stage, ['input-schema.json', JSON.stringify([[name, 'double']])]];
  const files = Object.fromEntries([...under('bare', stage), ...under('typed', typed)]);
  const { succeed } = workplace({ ...files, 'in.jsonl': JSON.stringify({ [name]: 1 }) });
  const { out, err } = await succeed('transform bare in.jsonl');
  expect(out).toBe('t\n1\n');
  expect(err).toMatch(/^cinderml: warning: SQLTransformer: .*31m.*schema.*\n$/);
  expect(err).not.toContain('\u009b');
  expect(await succeed('transform typed in.jsonl')).toMatchObject({ out: 't\n1.0\n', err: '' });
});

test("a file's column is read by the type that is declared in another case", async () => {
  const indexer = StringIndexerModel.fromLabels(['a', '1.50'], { inputCol: 'code', outputCol: 'i' });
  const files = [...(await writeSparkModel(indexer)), ['input-schema.json', 'Code STRING']];
  const { succeed } = workplace({ ...Object.fromEntries(under('model', files)), 'in.csv': 'CODE\n1.50\n' });
  expect((await succeed('transform model in.csv')).out).toBe('CODE,i\n1.50,1.0\n');
});
