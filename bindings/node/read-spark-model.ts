import { readdir, readFile, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { CinderError, locate } from '../errors/cinder-error.js';
import type { SavedFile } from '../spark/files/folder.js';
import type { ReadSparkModelOptions } from '../spark/index.js';
import type { Estimator } from '../stage/estimator.js';
import type { Transformer } from '../stage/transformer.js';
import { about, pathOf } from './files.js';

/** Far more than a model has, and soon reached if the path is that of a whole disk. */
const MOST_FILES = 200_000;

/** Links are followed, as a cache of downloads may hold a model as links. `around` stops one that loops. */
async function listFiles(
  root: string,
  inner: string,
  around: readonly string[],
  files: SavedFile[],
): Promise<void> {
  const folder = await realpath(join(root, inner));
  if (around.includes(folder)) return;
  for (const entry of await readdir(folder, { withFileTypes: true })) {
    if ((entry.name.startsWith('.') && !entry.name.endsWith('.crc')) || entry.name === 'subModels') continue;
    const path = join(root, inner, entry.name);
    const kind = entry.isSymbolicLink() ? await stat(path).catch(() => undefined) : entry;
    if (kind?.isDirectory()) await listFiles(root, `${inner}${entry.name}/`, [...around, folder], files);
    // A broken link is listed, so that a part which is lost is an error.
    else if (!kind || kind.isFile())
      files.push({ path: inner + entry.name, bytes: () => about(path, () => readFile(path)) });
    if (files.length > MOST_FILES)
      throw new CinderError('TOO_LARGE', `It holds over ${MOST_FILES} files. Give the model's own folder.`);
  }
}

/** Reads a folder that Spark 2.0 or later saved, or a zip of one. `S` says which class you expect. */
export async function readSparkModel<S extends Transformer | Estimator = Transformer>(
  path: string | URL,
  options?: ReadSparkModelOptions,
): Promise<S> {
  const source = pathOf(path, 'readSparkModel');
  const { filesInZip, Folder, readFolder } = await import('../spark/for-paths.js');
  const files = await about(source, async () => {
    if (!(await stat(source)).isDirectory()) return filesInZip(await readFile(source), source);
    const found: SavedFile[] = [];
    await listFiles(source, '', [], found);
    return found;
  });
  try {
    return (await readFolder(Folder.of(files, source.replace(/[\\/]*$/, '/')), options)) as S;
  } catch (error) {
    throw locate(error, { source });
  }
}
