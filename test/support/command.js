// Runs the built command. CINDERML_BIN names another copy, such as the one installed from the packed tarball.
import { spawn } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { dirname, join, resolve } from 'node:path';
import { setTimeout } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { expect, onTestFinished } from 'vitest';

const { CINDERML_BIN } = process.env;
export const COMMAND = CINDERML_BIN
  ? [resolve(CINDERML_BIN)]
  : [process.execPath, fileURLToPath(new URL('../../dist/cli.js', import.meta.url))];

/** A folder with these files, for one test. It is also the command's folder for temporary files. */
export function workplace(files = {}) {
  const cwd = mkdtempSync(join(tmpdir(), 'cinderml-cli-'));
  onTestFinished(() => rmSync(cwd, { recursive: true, force: true }));
  const path = (name) => join(cwd, name);
  for (const [name, content] of Object.entries(files)) {
    mkdirSync(dirname(path(name)), { recursive: true });
    writeFileSync(path(name), content);
  }

  function launch([program, ...args], env) {
    const child = spawn(program, args, { cwd, env: { ...process.env, TMPDIR: cwd, ...env } });
    const [out, err] = [[], []];
    child.stdout.on('data', (chunk) => out.push(chunk));
    child.stderr.on('data', (chunk) => err.push(chunk));
    // The command may end before it has read its input.
    child.stdin.on('error', () => {});
    const output = () => Buffer.concat(out).toString();
    const ended = new Promise((done) =>
      child.on('close', (code, signal) =>
        done({ code, signal, bytes: Buffer.concat(out), out: output(), err: Buffer.concat(err).toString() }),
      ),
    );
    return { child, ended, output };
  }
  const start = (line) => launch([...COMMAND, ...(Array.isArray(line) ? line : line.split(' '))]);
  function run(line, input) {
    const { child, ended } = start(line);
    child.stdin.end(input);
    return ended;
  }
  async function succeed(line, input) {
    const result = await run(line, input);
    expect(result.code, result.err).toBe(0);
    return result;
  }
  async function fail(line, code, message, input) {
    const { err, ...result } = await run(line, input);
    expect(err).toMatch(message);
    expect(err).not.toMatch(/^\s+at /m);
    expect(result.code).toBe(code);
    return result;
  }
  const read = (name) => readFileSync(path(name), 'utf8');
  return { path, read, list: () => readdirSync(cwd).sort(), launch, start, run, succeed, fail };
}

/** The test's own timeout ends a wait that is in vain. */
export async function until(holds) {
  while (!holds()) await setTimeout(20);
}
