import { once } from 'node:events';
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { extname, join } from 'node:path';
import { text } from 'node:stream/consumers';

const TYPES = {
  '.css': 'text/css',
  '.html': 'text/html; charset=utf-8',
  '.js': 'text/javascript',
  '.json': 'application/json',
  '.mjs': 'text/javascript',
  '.svg': 'image/svg+xml',
  '.wasm': 'application/wasm',
};

/** The headers that give a page shared memory and a fine clock. */
export const ISOLATING = {
  'cross-origin-opener-policy': 'same-origin',
  'cross-origin-embedder-policy': 'require-corp',
};

/**
 * Serves a folder on loopback, and gives `{ url, close }`. `headers` go with every file, and
 * `onPost` gets the text of whatever a page posts.
 */
export async function serve(folder, { headers, onPost } = {}) {
  const server = createServer(async (request, response) => {
    try {
      if (request.method === 'POST') {
        onPost(await text(request));
        return response.end();
      }
      // Parsing the URL resolves any `..`, so the path stays inside the folder.
      const path = new URL(request.url, 'http://127.0.0.1').pathname.replace(/\/$/, '/index.html');
      const body = await readFile(join(folder, path));
      const type = TYPES[extname(path)] ?? 'application/octet-stream';
      response.writeHead(200, { 'content-type': type, ...headers }).end(body);
    } catch {
      response.writeHead(404).end();
    }
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return {
    url: `http://127.0.0.1:${server.address().port}/`,
    close() {
      server.close();
      server.closeAllConnections();
    },
  };
}
