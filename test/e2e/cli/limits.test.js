import { expect, test } from 'vitest';
import { workplace } from '../../support/command.js';

test('--limit changes a limit, and the error for passing one names the flag', async () => {
  const { succeed, fail } = workplace({ 'a.csv': 'a,b,c\n1,2,3\n' });
  expect((await succeed('describe a.csv --limit columns=3')).out).toMatch(/^1 row, 3 columns/);
  await fail('describe a.csv --limit columns=2', 1, /a\.csv: .*3 columns.*raise it with --limit columns=N/);
  await fail('describe a.csv --limit colums=2', 2, /Did you mean "columns"/);
});
