// `npm run test:examples [-- WORDS]`: runs a copy of examples/ in a project that has the packed library.
import { cpSync, symlinkSync } from 'node:fs';
import { basename, join } from 'node:path';
import { runChecks } from '../runtimes/harness/checks.mjs';
import { CHECKOUT, installProject } from '../runtimes/harness/packed.mjs';
import { edgeFunction } from './edge-function.mjs';
import { scripts } from './scripts.mjs';
import { textSearch } from './text-search.mjs';

const project = await installProject();
const filter = (path) => basename(path) !== 'node_modules';
cpSync(join(CHECKOUT, 'examples'), join(project, 'examples'), { recursive: true, filter });
symlinkSync(join(CHECKOUT, 'node_modules/vega-datasets'), join(project, 'node_modules/vega-datasets'));

const checks = Object.entries({ ...edgeFunction, ...textSearch, ...scripts });
await runChecks(checks.map(([name, check]) => [name, () => check(project)]));
