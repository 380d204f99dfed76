// Whether a path may be written, checked before any long work.
import { fstatSync, type Stats } from 'node:fs';
import { access, constants, readdir, realpath } from 'node:fs/promises';
import { dirname, isAbsolute, relative, sep } from 'node:path';
import { CinderError } from '../base/cinder-error.js';
import { about, entryAt } from '../node/files.js';
import type { Flags, Given } from './arguments.js';

export const OVERWRITE_FLAG = {
  overwrite: { help: 'Replace what is at the output path' },
} as const satisfies Flags;

export type Overwriting = Given<typeof OVERWRITE_FLAG>;

function contains(folder: string, path: string): boolean {
  const way = relative(folder, path);
  return !isAbsolute(way) && way.split(sep)[0] !== '..';
}

/** Whether replacing `target` would take any of `input` with it, under whichever name. */
async function wouldDestroy(target: string, existing: Stats, input: string): Promise<boolean> {
  const entry = input === '-' ? fstatSync(0) : await entryAt(input);
  if (entry?.ino === existing.ino && entry.dev === existing.dev) return true;
  if (target === '-' || input === '-' || !(entry?.isFile() || entry?.isDirectory())) return false;
  const [from, to] = await Promise.all([realpath(input), realpath(target)]);
  return contains(from, to) || contains(to, from);
}

/** Tells whether there is something at the path to replace. */
export async function checkTarget(
  path: string,
  inputs: readonly (string | undefined)[],
  { overwrite, mayBeFolder }: Overwriting & { mayBeFolder?: boolean },
): Promise<boolean> {
  const refusal = (reason: string): CinderError => new CinderError('FILE_ERROR', reason);
  return about(path === '-' ? 'standard output' : path, async () => {
    const existing = path === '-' ? fstatSync(1) : await entryAt(path);
    // A device or a pipe is written to, not replaced.
    if (existing && !existing.isFile() && !existing.isDirectory()) return false;
    for (const input of inputs) {
      if (existing && input !== undefined && (await wouldDestroy(path, existing, input)))
        throw refusal("Writing there would destroy this command's own input. Choose another path.");
    }
    if (path === '-') return false;
    if (!(await entryAt(dirname(path)))?.isDirectory())
      throw refusal('Its folder does not exist. Make that first.');
    await access(dirname(path), constants.W_OK);
    if (!existing) return false;
    if (existing.isDirectory() && !mayBeFolder) throw refusal('It is a folder. Give the path of a file.');
    const isEmpty = existing.isFile()
      ? existing.size === 0 && !mayBeFolder
      : (await readdir(path)).length === 0;
    if (!isEmpty && !overwrite) throw refusal('It already exists. Add --overwrite to replace it.');
    return !isEmpty;
  });
}
