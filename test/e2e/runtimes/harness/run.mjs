import { execFile } from 'node:child_process';

/** Keeps every tool from calling home, and colours out of its output. */
export const QUIET = {
  DENO_NO_UPDATE_CHECK: '1',
  DO_NOT_TRACK: '1',
  MOZ_CRASHREPORTER_DISABLE: '1',
  NO_COLOR: '1',
  PLAYWRIGHT_SKIP_BROWSER_DOWNLOAD: '1',
  npm_config_audit: 'false',
  npm_config_fund: 'false',
  npm_config_update_notifier: 'false',
};

/** Runs a program to its end and gives `{ stdout, stderr }`. A failure throws, with what it printed. */
export function run(command, args, { env, ...options } = {}) {
  const settings = { env: { ...process.env, ...QUIET, ...env }, maxBuffer: 2 ** 28, timeout: 900_000 };
  return new Promise((resolve, reject) => {
    const child = execFile(command, args, { ...settings, ...options }, (error, stdout, stderr) =>
      error ? reject(new Error(`${error.message}\n${stdout}`.trim())) : resolve({ stdout, stderr }),
    );
    child.stdin.end();
  });
}
