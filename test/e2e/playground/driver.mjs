// Uses the page as a person would, and holds it to its promise that nothing leaves.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';

export const file = (name, content) => ({
  name,
  mimeType: 'application/octet-stream',
  buffer: Buffer.from(content),
});

export class Driver {
  constructor(page) {
    this.page = page;
  }

  idle() {
    return this.page.waitForSelector('body[data-state=idle]');
  }

  /** Files are paths, or what `file` makes. */
  async choose(...files) {
    const chooser = this.page.waitForEvent('filechooser');
    await this.button('Choose files').click();
    await (await chooser).setFiles(files);
    await this.idle();
  }

  async drop(name, text) {
    const dataTransfer = await this.page.evaluateHandle(
      ([name, text]) => {
        const transfer = new globalThis.DataTransfer();
        transfer.items.add(new File([text], name));
        return transfer;
      },
      [name, text],
    );
    await this.page.dispatchEvent('h1', 'drop', { dataTransfer });
    await this.idle();
  }

  button(name) {
    return this.page.getByRole('button', { name, exact: true });
  }

  async press(name) {
    await this.button(name).click();
    await this.idle();
  }

  async select(name, label) {
    await this.page.getByRole('combobox', { name, exact: true }).selectOption({ label });
    await this.idle();
  }

  async fit(stages) {
    await this.page.locator('#editor').evaluate((editor) => (editor.open = true));
    await this.page.fill('#spec', typeof stages === 'string' ? stages : JSON.stringify({ stages }));
    await this.press('Fit');
  }

  /** The bytes of the `model` or the `rows`. */
  async download(what, format) {
    await this.select(`Format of the ${what}`, format);
    const [download] = await Promise.all([
      this.page.waitForEvent('download'),
      this.press(`Download ${what}`),
    ]);
    return readFileSync(await download.path());
  }

  /** What can be seen of the elements that match. */
  texts(selector) {
    return this.page.locator(selector).filter({ visible: true }).allTextContents();
  }

  async text(selector) {
    return (await this.texts(selector)).join('\n');
  }

  cells(selector) {
    return this.page
      .locator(`${selector} tr`)
      .evaluateAll((rows) => rows.map((row) => Array.from(row.cells, (cell) => cell.textContent)));
  }
}

/** Runs `work` on a new page, which must log no error and request nothing but its own three files. */
export async function visit(browser, url, work) {
  const context = await browser.newContext();
  const [requests, faults] = [[], []];
  context.on('request', (request) => /^(blob|data):/.test(request.url()) || requests.push(request.url()));
  context.on('console', (message) => message.type() === 'error' && faults.push(message.text()));
  context.on('weberror', (fault) => faults.push(fault.error().message));
  // This only catches a hang.
  context.setDefaultTimeout(240_000);
  try {
    const page = await context.newPage();
    await page.goto(url);
    const remark = await work(new Driver(page));
    assert.deepEqual(faults, []);
    assert.deepEqual(requests.sort(), [url, `${url}page.js`, `${url}style.css`]);
    return remark;
  } finally {
    await context.close();
  }
}
