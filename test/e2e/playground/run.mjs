// `npm run test:playground [-- WORDS]`: builds the page on the packed library, and uses it in Chromium.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { buildPlayground } from '../../../playground/build.mjs';
import { serve } from '../../../playground/server.mjs';
import { launchChromium } from '../runtimes/harness/browsers.mjs';
import { runChecks } from '../runtimes/harness/checks.mjs';
import { installProject } from '../runtimes/harness/packed.mjs';
import { access } from './access.mjs';
import { badInput } from './bad-input.mjs';
import { visit } from './driver.mjs';
import { hosting } from './hosting.mjs';
import { large } from './large.mjs';
import { models } from './models.mjs';
import { tables } from './tables.mjs';

const entry = join(await installProject(), 'library.js');
writeFileSync(entry, "export * from 'cinderml';\nexport * from 'cinderml/spark';\n");
const library = await import(pathToFileURL(entry));
const files = await buildPlayground(entry);
const browser = await launchChromium();
const server = await serve(files, 0);
const { port } = server.address();

const url = `http://127.0.0.1:${port}/`;
const visits = Object.entries({ ...tables, ...models, ...badInput, ...access, ...large });
await runChecks([
  ...visits.map(([name, check]) => [name, () => visit(browser, url, (user) => check(user, library))]),
  ...Object.entries(hosting).map(([name, check]) => [name, () => check({ browser, files, port })]),
]);

await browser.close();
server.close();
