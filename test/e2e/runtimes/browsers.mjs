// Chromium and Firefox. One launch of each opens the pages in frames, and another those that share memory.
import { launchChromium, openInFirefox } from './harness/browsers.mjs';
import { ISOLATING, serve } from './harness/serve.mjs';
import { PAGES, pagesWhere, writePages } from './pages.mjs';

/** Only a hang takes this long. */
const PATIENCE_MS = 600_000;

async function openInChromium(url) {
  const browser = await launchChromium();
  await (await browser.newPage()).goto(url, { waitUntil: 'commit', timeout: PATIENCE_MS });
  return browser;
}

/** What each page posted, by its id. */
async function visit(project, open, isIsolated) {
  const results = new Map();
  let finish;
  const finished = new Promise((resolve) => (finish = resolve));
  const server = await serve(project, {
    headers: isIsolated ? ISOLATING : {},
    onPost(text) {
      const { id, result } = JSON.parse(text);
      if (results.set(id, result).size === pagesWhere(isIsolated).length) finish();
    },
  });
  const timer = setTimeout(finish, PATIENCE_MS);
  try {
    const browser = await open(`${server.url}isolated-${isIsolated}.html`);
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
    const visits = new Map();
    const results = async (isIsolated) => {
      await (written ??= writePages(project));
      if (!visits.has(isIsolated)) visits.set(isIsolated, visit(project, open, isIsolated));
      return visits.get(isIsolated);
    };
    for (const { id, name, judge, isIsolated } of PAGES)
      yield [
        `${browser}, ${name}`,
        async () => judge((await results(isIsolated)).get(id) ?? { crash: 'It never answered.' }),
      ];
  }
}
