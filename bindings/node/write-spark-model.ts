import { link, lstat, mkdir, readdir, readFile, realpath, rename, rm, writeFile } from 'node:fs/promises';
import { dirname, join, resolve } from 'node:path';
import { CinderError, quote, within } from '../base/errors.js';
import { checkOptions, flag } from '../base/validation.js';
import { type Warning, warningHandler } from '../base/warnings.js';
import type { SavedFile } from '../io/spark-model/files/folder.js';
import type { Estimator } from '../ml/stage/estimator.js';
import type { Transformer } from '../ml/stage/transformer.js';
import { isZipPath, pathOf, tempPathBeside, withFileContext } from './files.js';
import { loadSparkIo } from './formats.js';

export interface WriteSparkModelOptions {
  /** Whether to replace a model that is at the path. Nothing else is ever replaced. */
  overwrite?: boolean;
  /** Is told what Spark needs to give the same results. By default that goes to `console.warn`. */
  onWarning?: (warning: Warning) => void;
}

/** What Spark, Hadoop, Databricks, `cinderml submit` and file browsers leave in a model's folders. */
const MODEL_FILE =
  /(^|\/)((metadata|data|treesMetadata|\w+Factors|\w+Model)\/part-[^/]*|input-schema\.json|_SUCCESS|_(common_)?metadata|_(committed|started)_\w+|\.[^/]*\.crc|\.DS_Store|\._[^/]*|Thumbs\.db)$/;

function alreadyExists(): CinderError {
  const reason = 'It exists already. Pass overwrite: true to replace it, or choose another path.';
  return new CinderError('FILE_ERROR', reason);
}

function notReplaced(problem: string, cause?: unknown): CinderError {
  const reason = `${problem}, so it is not replaced. Move that away, or choose another path.`;
  return new CinderError('FILE_ERROR', reason, { cause });
}

/** Stops at the first file that is no part of a model. A link counts as a file, since only it would be removed. */
async function modelFiles(root: string, inner = '', files: SavedFile[] = []): Promise<SavedFile[]> {
  for (const entry of await readdir(join(root, inner), { withFileTypes: true })) {
    const path = inner + entry.name;
    if (entry.isDirectory()) await modelFiles(root, `${path}/`, files);
    else if (MODEL_FILE.test(path)) files.push({ path, bytes: () => readFile(join(root, path)) });
    else throw notReplaced(`It holds ${quote(path)}, which is no part of a Spark model`);
  }
  return files;
}

export async function checkReplaceable(path: string, isZip: boolean): Promise<void> {
  const { filesInZip, Folder, readMetadata } = await loadSparkIo();
  const existing = await lstat(path);
  if (!(isZip ? existing.isFile() : existing.isDirectory()))
    throw notReplaced(`It is not a ${isZip ? 'zip' : 'folder'}`);
  const inFolder = isZip ? undefined : await modelFiles(path);
  try {
    const files = inFolder ?? filesInZip(await readFile(path));
    const stray = files.find((file) => !MODEL_FILE.test(file.path));
    if (stray) throw new Error(`It holds ${stray.path}.`);
    await readMetadata(isZip ? Folder.of(files).model() : Folder.of(files));
  } catch (cause) {
    throw notReplaced('It is not just a Spark model', cause);
  }
}

/** No system call swaps two folders, so the old one is moved aside, and moved back if the new one cannot follow. */
async function replaceFolder(tempPath: string, target: string): Promise<void> {
  const old = tempPathBeside(target);
  await rename(target, old);
  await rename(tempPath, target).catch(async (error) => {
    await rename(old, target);
    throw error;
  });
  await rm(old, { recursive: true });
}

/** Fails if another writer has got there first. A rename would replace a file, though not a folder with content. */
async function moveIfAbsent(tempPath: string, target: string, isZip: boolean): Promise<void> {
  await (isZip ? link : rename)(tempPath, target).catch((error: NodeJS.ErrnoException) => {
    if (error.code === 'EEXIST' || error.code === 'ENOTEMPTY') throw alreadyExists();
    // Some file systems have no links.
    return isZip ? rename(tempPath, target) : Promise.reject(error);
  });
}

/**
 * Writes the folder that Spark loads as this stage, or a zip of it if the name ends in `.zip`. It is written
 * beside the path and then renamed, so the path never holds part of a model.
 */
export async function writeSparkModel(
  stage: Transformer | Estimator,
  path: string | URL,
  options?: WriteSparkModelOptions,
): Promise<void> {
  const given = pathOf(path, 'writeSparkModel');
  const { overwrite, onWarning } = within({ source: 'writeSparkModel' }, () =>
    checkOptions(options, { overwrite: flag, onWarning: warningHandler }),
  );
  const { writeSparkModel: filesOf, zipSparkModel } = await loadSparkIo();
  const files = await filesOf(stage, { onWarning });
  const isZip = isZipPath(given);
  await withFileContext(given, async () => {
    const target = await realpath(given).catch(() => resolve(given));
    const existing = await lstat(target).catch(() => undefined);
    const isFree = !existing || (!isZip && existing.isDirectory() && (await readdir(target)).length === 0);
    if (!isFree && !overwrite) throw alreadyExists();
    if (!isFree) await checkReplaceable(target, isZip);
    const tempPath = tempPathBeside(target);
    try {
      for (const [inner, bytes] of isZip ? [['', zipSparkModel(files)] as const] : files) {
        await mkdir(dirname(join(tempPath, inner)), { recursive: true });
        await writeFile(join(tempPath, inner), bytes);
      }
      if (isFree) await moveIfAbsent(tempPath, target, isZip);
      else await (isZip ? rename : replaceFolder)(tempPath, target);
    } finally {
      await rm(tempPath, { recursive: true, force: true }).catch(() => undefined);
    }
  });
}
