// Every fixture gives its recorded answer, through the public API.
import * as cinderml from 'cinderml';
import { describe, test } from 'vitest';
import { allGroups } from '../support/cases.js';
import { assertParity } from '../support/parity.js';

describe.each(allGroups())('%s', (_, fixtures) => {
  for (const fixture of fixtures) test(fixture.name, () => assertParity(cinderml, fixture));
});
