// `npm run playground [-- --port N | --out FOLDER]`: serves the page, or writes it for any static host.
import { mkdirSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { buildPlayground } from './build.mjs';
import { serve } from './server.mjs';

function options() {
  try {
    const { values } = parseArgs({
      options: { port: { type: 'string', default: '4300' }, out: { type: 'string' } },
    });
    if (!/^\d+$/.test(values.port) || values.port > 65535) throw new Error('The port must be 0 to 65535.');
    return { port: Number(values.port), out: values.out };
  } catch (error) {
    console.error(`${error.message}\nUsage: npm run playground [-- --port N | --out FOLDER]`);
    process.exit(2);
  }
}

const { port, out } = options();
console.error('Bundling the playground…');
const files = await buildPlayground();

if (out === undefined) {
  const given = (await serve(files, port)).address().port;
  if (port !== 0 && given !== port) console.error(`Port ${port} is not free.`);
  console.log(`The playground is at http://127.0.0.1:${given}/ (Ctrl+C stops it)`);
} else {
  // npm runs scripts in the package's folder, and keeps the user's own in INIT_CWD.
  const folder = resolve(process.env.INIT_CWD ?? '.', out);
  mkdirSync(folder, { recursive: true });
  for (const [name, content] of files) writeFileSync(join(folder, name), content);
  console.log(`Wrote ${[...files.keys()].join(', ')} to ${folder}`);
}
