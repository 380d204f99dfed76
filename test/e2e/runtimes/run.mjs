// Runs the packed library in every runtime. Any arguments pick the checks whose names contain them.
import { browserChecks } from './browsers.mjs';
import { edgeChecks } from './edge.mjs';
import { runChecks } from './harness/checks.mjs';
import { projectWithSuite } from './project.mjs';
import { serverChecks } from './servers.mjs';

const project = await projectWithSuite();
await runChecks([...serverChecks(project), ...edgeChecks(project), ...browserChecks(project)]);
