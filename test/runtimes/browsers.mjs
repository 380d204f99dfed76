// Chromium and Firefox. One launch of each opens every page, in frames.
import { launchChromium, openInFirefox } from './harness/browsers.mjs';
import { serve } from './harness/serve.mjs';
import { PAGES, writePages } from './pages.mjs';

/** Only a hang takes this long. */
const PATIENCE_MS = 600_000;

async function openInChromium(url) {
  const browser = await launchChromium();
  await (await browser.newPage()).goto(url, { waitUntil: 'commit', timeout: PATIENCE_MS });
  return browser;
}

/** What each page posted, by its id. */
async function visit(project, open) {
  const results = new Map();
  let finish;
  const finished = new Promise((resolve) => (finish = resolve));
  const server = await serve(project, {
    onPost(text) {
      const { id, result } = JSON.parse(text);
      if (results.set(id, result).size === PAGES.length) finish();
    },
  });
  const timer = setTimeout(finish, PATIENCE_MS);
  try {
    const browser = await open(server.url);
    await finished;
    await browser.close();
    return results;
  } finally {
    clearTimeout(timer);
    server.close();
  }
}

export function* browserChecks(project) {
  let written;
  for (const [browser, open] of Object.entries({ Chromium: openInChromium, Firefox: openInFirefox })) {
    let visited;
    const results = () => (visited ??= (written ??= writePages(project)).then(() => visit(project, open)));
    for (const { id, name, judge } of PAGES)
      yield [
        `${browser}, ${name}`,
        async () => judge((await results()).get(id) ?? { crash: 'It never answered.' }),
      ];
  }
}
