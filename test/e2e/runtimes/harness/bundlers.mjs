// Bundles a program in a project, with each tool's defaults but for what is asked.
import { join } from 'node:path';
import { importTool } from './tools.mjs';

/** The text of the one ES module that esbuild makes, unless it is told to write it. */
export async function withEsbuild(project, entry, options) {
  const { build } = await importTool('esbuild');
  const settings = { entryPoints: [join(project, entry)], bundle: true, format: 'esm', write: false };
  const { outputFiles } = await build({ ...settings, logLevel: 'silent', ...options });
  return outputFiles?.[0].text;
}

/** The output of a Vite build. A warning, such as one of a Node module in a page, is a failure. */
export async function withVite(project, entries, options) {
  const { build, createLogger } = await importTool('vite');
  const warnings = [];
  const warn = (message) => warnings.push(message);
  const { output } = await build({
    root: project,
    base: './',
    configFile: false,
    logLevel: 'warn',
    customLogger: { ...createLogger('silent'), warn, warnOnce: warn },
    build: {
      chunkSizeWarningLimit: Infinity,
      rolldownOptions: { input: entries.map((entry) => join(project, entry)) },
      ...options,
    },
  });
  if (warnings.length > 0) throw new Error(warnings.join('\n'));
  return output;
}
