// Whether a path may be written, checked before any long work.
import { fstatSync, type Stats } from 'node:fs';
import { access, constants, readdir, realpath } from 'node:fs/promises';
import { dirname, isAbsolute, relative, sep } from 'node:path';
import { CinderError } from '../base/errors.js';
import { tryStat, withFileContext } from '../node/files.js';
import type { Flags, FlagValues } from './arguments.js';

export const OVERWRITE_FLAG = {
  overwrite: { help: 'Replace what is at the output path' },
} as const satisfies Flags;

export type OverwriteFlag = FlagValues<typeof OVERWRITE_FLAG>;

function contains(folder: string, path: string): boolean {
  const relativePath = relative(folder, path);
  return !isAbsolute(relativePath) && relativePath.split(sep)[0] !== '..';
}

/** Whether replacing `target` would take any of `input` with it, under whichever name. */
async function wouldDestroy(target: string, existing: Stats, input: string): Promise<boolean> {
  const entry = input === '-' ? fstatSync(0) : await tryStat(input);
  if (entry?.ino === existing.ino && entry.dev === existing.dev) return true;
  if (target === '-' || input === '-' || !(entry?.isFile() || entry?.isDirectory())) return false;
  const [from, to] = await Promise.all([realpath(input), realpath(target)]);
  return contains(from, to) || contains(to, from);
}

/** Tells whether there is something at the path to replace. */
export async function checkTarget(
  path: string,
  inputs: readonly (string | undefined)[],
  { overwrite, mayBeFolder }: OverwriteFlag & { mayBeFolder?: boolean },
): Promise<boolean> {
  const fileError = (reason: string): CinderError => new CinderError('FILE_ERROR', reason);
  return withFileContext(path === '-' ? 'standard output' : path, async () => {
    const existing = path === '-' ? fstatSync(1) : await tryStat(path);
    // A device or a pipe is written to, not replaced.
    if (existing && !existing.isFile() && !existing.isDirectory()) return false;
    for (const input of inputs) {
      if (existing && input !== undefined && (await wouldDestroy(path, existing, input)))
        throw fileError("Writing there would destroy this command's own input. Choose another path.");
    }
    if (path === '-') return false;
    if (!(await tryStat(dirname(path)))?.isDirectory())
      throw fileError('Its folder does not exist. Make that first.');
    await access(dirname(path), constants.W_OK);
    if (!existing) return false;
    if (existing.isDirectory() && !mayBeFolder) throw fileError('It is a folder. Give the path of a file.');
    const isEmpty = existing.isFile()
      ? existing.size === 0 && !mayBeFolder
      : (await readdir(path)).length === 0;
    if (!isEmpty && !overwrite) throw fileError('It already exists. Add --overwrite to replace it.');
    return !isEmpty;
  });
}
