import { join } from 'node:path';
import { run } from '../runtimes/harness/run.mjs';

/** What an example prints. */
export async function runExample(project, script, ...args) {
  return (await run(process.execPath, [join('examples', script), ...args], { cwd: project })).stdout;
}
