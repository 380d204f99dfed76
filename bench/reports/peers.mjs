// One thread, beside the peers.
import { execFileSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { WORKLOADS } from '../workloads/index.mjs';
import { inBench, inChild, ratio, startTable, timeOf } from './common.mjs';

function installNpmPeers() {
  const npm = (...args) =>
    execFileSync('npm', [...args, '--ignore-scripts'], { cwd: inBench('peers'), stdio: ['ignore', 2, 2] });
  const isInstalled = (name) => existsSync(inBench(`peers/node_modules/${name}`));
  const { dependencies } = JSON.parse(readFileSync(inBench('peers/package.json'), 'utf8'));
  // `npm ci` would refuse the lockfile, which lacks some of nodejs-polars' platforms.
  if (!Object.keys(dependencies).every(isInstalled)) npm('install', '--no-save');
  // Its native part asks for Node 22, so npm leaves it out on Node 20, where it works all the same.
  const native = `nodejs-polars-${process.platform}-${process.arch}${{ linux: '-gnu', win32: '-msvc' }[process.platform] ?? ''}`;
  if (!isInstalled(native))
    npm('install', '--no-save', '--force', `${native}@${dependencies['nodejs-polars']}`);
}

/** A peer's forms are named "peer, form". Only the fastest counts. */
function fastestForms(times) {
  const fastest = new Map();
  for (const [name, time] of Object.entries(times).sort(([, a], [, b]) => a - b)) {
    const [peer] = name.split(', ');
    if (!['cinderml', 'memory copy'].includes(peer) && !fastest.has(peer)) fastest.set(peer, { name, time });
  }
  return fastest;
}

function aimOf(speed, aims) {
  const aim = Math.max(...aims.filter(Boolean));
  return aim > 0 ? `${ratio(aim)}${speed < aim ? ', **missed**' : ''}` : '';
}

/** Gives each workload's times, by peer. */
export function reportPeers(ids, withPython) {
  installNpmPeers();
  const printRow = startTable('Beside the peers', ['Workload', 'Contender', 'Time:', 'Our speed:', 'Aim']);
  return ids.map((id) => {
    const workload = WORKLOADS[id];
    const { times, npm } = inChild(['peers', id, 'npm', ...(withPython ? ['python'] : [])]);
    const { reach, reachOfVariants = {} } = workload;
    const printTime = (name, ...rest) =>
      printRow([
        name === 'cinderml' ? `**${workload.title}**` : '',
        name,
        timeOf(times[name], workload),
        ...rest,
      ]);
    for (const name of Object.keys(times).filter((name) => /^(cinderml|memory copy)/.test(name))) {
      const aim = name.startsWith('cinderml, ') && reachOfVariants['memory copy'];
      const speed = times['memory copy'] / times[name];
      printTime(name, aim ? `${ratio(speed)} a copy` : '', aimOf(speed, [aim]));
    }
    const peers = fastestForms(times);
    const fastestNpm = [...peers.values()].find(({ name }) => npm.includes(name));
    for (const [peer, form] of peers) {
      const speed = form.time / times.cinderml;
      printTime(form.name, ratio(speed), aimOf(speed, [reach[peer], form === fastestNpm && reach.npm]));
    }
    return { id, ours: times.cinderml, peers, fastestNpm };
  });
}
