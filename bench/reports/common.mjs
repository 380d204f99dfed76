import { execFileSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';

export const inBench = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

const NODE = [process.execPath, '--expose-gc', '--max-old-space-size=8192'];

/** The result of `child.mjs`, in Node or in the runtime that a command starts. */
export function inChild(args, [program, ...flags] = NODE) {
  const options = { encoding: 'utf8', stdio: ['ignore', 'pipe', 'inherit'] };
  return JSON.parse(execFileSync(program, [...flags, inBench('child.mjs'), ...args], options));
}

export const rounded = (value, digits = 3) => Number(value.toPrecision(digits)).toLocaleString('en');
export const ratio = (value) => `${rounded(value, value < 1 ? 2 : 3)}×`;

/** The time of one call, where `milliseconds` is that of all of a workload's `calls`. */
export function timeOf(milliseconds, { calls } = {}) {
  return calls ? `${rounded((milliseconds * 1000) / calls)} µs` : `${rounded(milliseconds)} ms`;
}

/** Prints a Markdown table's head, and gives a function that prints a row. A name that ends in a colon is aligned right. */
export function startTable(title, names) {
  const printRow = (cells) => console.log(`| ${cells.join(' | ')} |`);
  console.log(`\n## ${title}\n`);
  printRow(names.map((name) => name.replace(/:$/, '')));
  console.log(`|${names.map((name) => (name.endsWith(':') ? '--:' : '---')).join('|')}|`);
  return printRow;
}
