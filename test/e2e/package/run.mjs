// Checks the package as npm, editors and bundlers see it. Any arguments pick the checks whose names contain them.
import { runChecks } from '../runtimes/harness/checks.mjs';
import { installProject } from '../runtimes/harness/packed.mjs';
import { apiChecks } from './api.mjs';
import { editorChecks } from './editors.mjs';
import { installChecks } from './installs.mjs';
import { manifestChecks } from './manifest.mjs';
import { sizeChecks } from './sizes.mjs';

const project = await installProject();
await runChecks(
  [manifestChecks, apiChecks, editorChecks, sizeChecks, installChecks].flatMap((of) => [...of(project)]),
);
