// The system's own browsers, kept off the network.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, writeFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { temporaryFolder } from './packed.mjs';
import { QUIET, run } from './run.mjs';
import { importTool } from './tools.mjs';

const CHROMIUM_FLAGS = [
  '--disable-background-networking',
  '--disable-component-update',
  '--disable-sync',
  '--disable-quic',
  '--no-first-run',
  '--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1',
];

const FIREFOX_PREFERENCES = {
  'app.normandy.enabled': false,
  'app.update.enabled': false,
  'browser.shell.checkDefaultBrowser': false,
  'datareporting.healthreport.uploadEnabled': false,
  'datareporting.policy.dataSubmissionEnabled': false,
  'dom.max_script_run_time': 0,
  'extensions.update.enabled': false,
  'network.captive-portal-service.enabled': false,
  'network.connectivity-service.enabled': false,
  'network.dns.disabled': true,
  'network.proxy.type': 0,
  'toolkit.telemetry.enabled': false,
};

function findCommand(names) {
  const folders = process.env.PATH.split(delimiter);
  return names.flatMap((name) => folders.map((folder) => join(folder, name))).find(existsSync);
}

/** The path of a browser. Its first name is its Debian package, which only CI installs unasked. */
async function browserPath(...names) {
  const canInstall = process.env.CI && process.getuid?.() === 0 && findCommand(['apt-get']);
  if (!findCommand(names) && canInstall) {
    console.error(`Installing ${names[0]}…`);
    const options = { env: { DEBIAN_FRONTEND: 'noninteractive' } };
    await run('apt-get', ['update'], options);
    await run('apt-get', ['install', '--yes', '--no-install-recommends', names[0]], options);
  }
  const path = findCommand(names);
  if (path) return path;
  throw new Error(`None of ${names.join(', ')} is on the PATH. On Debian: apt-get install ${names[0]}`);
}

/** A headless Chromium, as Playwright's `Browser`. */
export async function launchChromium(flags = []) {
  const executablePath = await browserPath('chromium', 'chromium-browser', 'google-chrome');
  const { chromium } = await importTool('playwright-core');
  return chromium.launch({ executablePath, args: [...CHROMIUM_FLAGS, ...flags] });
}

/** Opens a page in a headless Firefox. Playwright cannot drive a stock one, so the page must post its result. */
export async function openInFirefox(url) {
  const path = await browserPath('firefox-esr', 'firefox');
  const profile = temporaryFolder();
  const lines = Object.entries(FIREFOX_PREFERENCES).map(([key, value]) => `user_pref("${key}", ${value});\n`);
  writeFileSync(join(profile, 'user.js'), lines.join(''));
  const env = { ...process.env, ...QUIET, HOME: profile };
  const child = spawn(path, ['--headless', '--no-remote', '--profile', profile, url], {
    env,
    stdio: 'ignore',
  });
  const ended = once(child, 'exit');
  return {
    async close() {
      child.kill();
      await ended;
    },
  };
}
