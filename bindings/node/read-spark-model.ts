import { readdir, readFile, realpath, stat } from 'node:fs/promises';
import { join } from 'node:path';
import { CinderError, locate } from '../base/errors.js';
import type { SavedFile } from '../io/spark-model/files/folder.js';
import type { ReadSparkModelOptions } from '../io/spark-model/read-model.js';
import type { Estimator } from '../ml/stage/estimator.js';
import type { Transformer } from '../ml/stage/transformer.js';
import { pathOf, tryStat, withFileContext } from './files.js';
import { loadSparkIo } from './formats.js';

/** Far more than a model has, and soon reached if the path is that of a whole disk or links lead in circles. */
const MAX_ENTRIES = 200_000;

/** Links are followed, as a cache of downloads may hold a model as links. */
async function listFiles(root: string): Promise<SavedFile[]> {
  const files: SavedFile[] = [];
  let count = 0;
  const list = async (inner: string, ancestors: readonly string[]): Promise<void> => {
    const folder = await realpath(join(root, inner));
    if (ancestors.includes(folder)) return;
    for (const entry of await readdir(folder, { withFileTypes: true })) {
      if (++count > MAX_ENTRIES) {
        const reason = `It holds over ${MAX_ENTRIES} files. Give the model's own folder.`;
        throw new CinderError('TOO_LARGE', reason);
      }
      if ((entry.name.startsWith('.') && !entry.name.endsWith('.crc')) || entry.name === 'subModels')
        continue;
      const path = join(root, inner, entry.name);
      const kind = entry.isSymbolicLink() ? await tryStat(path) : entry;
      if (kind?.isDirectory()) await list(`${inner}${entry.name}/`, [...ancestors, folder]);
      // A broken link is listed, so that a part which is lost is an error.
      else if (!kind || kind.isFile())
        files.push({ path: inner + entry.name, bytes: () => withFileContext(path, () => readFile(path)) });
    }
  };
  await list('', []);
  return files;
}

/** Reads a folder that Spark 2.0 or later saved, or a zip of one. `S` says which class you expect. */
export async function readSparkModel<S extends Transformer | Estimator = Transformer>(
  path: string | URL,
  options?: ReadSparkModelOptions,
): Promise<S> {
  const source = pathOf(path, 'readSparkModel');
  const { filesInZip, Folder, readFolder } = await loadSparkIo();
  const files = await withFileContext(source, async () =>
    (await stat(source)).isDirectory() ? listFiles(source) : filesInZip(await readFile(source), source),
  );
  try {
    return (await readFolder(Folder.of(files, source.replace(/[\\/]*$/, '/')), options)) as S;
  } catch (error) {
    throw locate(error, { source });
  }
}
