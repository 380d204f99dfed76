// `npm run bench -- [FLAG…] [WORKLOAD…]` prints Markdown tables. docs/performance.md explains the flags.
import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { parseArgs } from 'node:util';
import { drawChart } from './reports/chart.mjs';
import { reportColdStart } from './reports/cold-start.mjs';
import { reportGrowth, reportShapes, reportThreads } from './reports/own.mjs';
import { reportPeers } from './reports/peers.mjs';
import { reportRuntimes } from './reports/runtimes.mjs';
import { WORKLOADS } from './workloads/index.mjs';

const REPORTS = {
  cold: reportColdStart,
  threads: reportThreads,
  growth: reportGrowth,
  shapes: reportShapes,
  runtimes: reportRuntimes,
};

const switches = ['python', 'all', ...Object.keys(REPORTS)].map((name) => [name, { type: 'boolean' }]);
const { values: flags, positionals } = parseArgs({
  allowPositionals: true,
  options: { ...Object.fromEntries(switches), chart: { type: 'string' } },
});
const known = Object.keys(WORKLOADS);
const unknown = positionals.find((word) => !known.some((id) => id.startsWith(word)));
if (unknown) throw new Error(`There is no workload "${unknown}". Choose from ${known.join(', ')}.`);
const ids = known.filter((id) => positionals.length === 0 || positionals.some((word) => id.startsWith(word)));
const asked = Object.keys(REPORTS).filter((name) => flags.all || flags[name]);

console.log(`Node ${process.versions.node}, ${cpus().length} × ${cpus()[0]?.model}`);
if (flags.all || flags.python || asked.length === 0) {
  const results = reportPeers(ids, flags.all || flags.python);
  if (flags.chart) writeFileSync(flags.chart, drawChart(results));
}
for (const name of asked) await REPORTS[name](ids);
