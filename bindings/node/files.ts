// Paths and bytes, with errors that name the file.
import { constants } from 'node:buffer';
import { randomUUID } from 'node:crypto';
import { createWriteStream, type Stats } from 'node:fs';
import { mkdtemp, readFile, realpath, rename, rm, stat } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { dirname, join } from 'node:path';
import { Readable } from 'node:stream';
import { pipeline } from 'node:stream/promises';
import { fileURLToPath } from 'node:url';
import { promisify } from 'node:util';
import { createGzip, gunzip } from 'node:zlib';
import { holdsAt } from '../base/bytes.js';
import { CinderError, quote } from '../base/errors.js';
import { checkLimit, limits } from '../base/limits.js';

const NO_PERMISSION = 'Permission is denied.';
const TOO_LARGE = ['ERR_FS_FILE_TOO_LARGE', 'ERR_BUFFER_TOO_LARGE'];
const REASONS: Partial<Record<string, string>> = {
  ENOENT: 'There is no such file or folder. A relative path starts from the working directory.',
  ENOTDIR: 'A part of the path is a file, not a folder.',
  EISDIR: 'It is a folder. Give the path of a file.',
  EACCES: NO_PERMISSION,
  EPERM: NO_PERMISSION,
  ENOSPC: 'The disk is full.',
};

export function pathOf(given: unknown, source: string): string {
  try {
    if (given instanceof URL) return fileURLToPath(given);
  } catch {
    // It names no local file, which the error below says.
  }
  if (typeof given === 'string' && given !== '' && !/^[a-z][a-z\d]+:\/\//i.test(given)) return given;
  const found = quote(given instanceof URL ? given.href : given);
  const reason = `The path must be a local path or a file: URL object, but it is ${found}.`;
  throw new CinderError('INVALID_ARGUMENT', reason, { source });
}

export function fileError(error: unknown, source: string): unknown {
  if (error instanceof CinderError) return error.at({ source });
  const { code, message } = Object(error) as NodeJS.ErrnoException;
  if (typeof code !== 'string') return error;
  const place = { source, cause: error };
  if (TOO_LARGE.includes(code)) {
    const reason = 'It is more than the runtime reads in one piece. Split it into a folder of parts.';
    return new CinderError('TOO_LARGE', reason, place);
  }
  return new CinderError('FILE_ERROR', REASONS[code] ?? message, place);
}

/** Runs `work`, and makes any error from the library or the system name the file. */
export async function withFileContext<T>(path: string, work: () => T | Promise<T>): Promise<T> {
  try {
    return await work();
  } catch (error) {
    throw fileError(error, path);
  }
}

export const tryStat = (path: string): Promise<Stats | undefined> => stat(path).catch(() => undefined);

export function checkCodec(path: string): void {
  const [, codec] = /\.(bz2|xz|zst|zstd|lz4|snappy|deflate|zip)$/i.exec(path) ?? [];
  if (codec) {
    const reason = `Only gzip is decompressed, and this is ${codec}. Decompress it first.`;
    throw new CinderError('UNSUPPORTED', reason);
  }
}

export const isGzip = (head: Uint8Array): boolean => holdsAt(head, 0, '\x1f\x8b');

/** zlib's errors as a CinderError. Other errors pass. */
export function gzipError(cause: unknown): unknown {
  if (!String((cause as NodeJS.ErrnoException)?.code).startsWith('Z_')) return cause;
  return new CinderError('MALFORMED_INPUT', 'Its gzip data is cut off or damaged. Copy or save it again.', {
    cause,
  });
}

/** For gzip that is held in memory whole. */
export function checkGzipSize(bytes: number): void {
  checkLimit('expandedBytes', bytes, () => `Its gzip data expands to at least ${bytes} bytes.`);
}

/** A file's content, decompressed if it is gzip, whatever its name. */
export async function readBytes(path: string): Promise<Uint8Array> {
  checkCodec(path);
  const bytes = await readFile(path);
  if (!isGzip(bytes)) return bytes;
  const maxOutputLength = Math.min(limits.expandedBytes, constants.MAX_LENGTH);
  try {
    return await promisify(gunzip)(bytes, { chunkSize: 2 ** 20, maxOutputLength });
  } catch (cause) {
    if ((cause as NodeJS.ErrnoException).code === 'ERR_BUFFER_TOO_LARGE') checkGzipSize(maxOutputLength + 1);
    throw gzipError(cause);
  }
}

export type OutputChunks = Iterable<string | Uint8Array> | AsyncIterable<string | Uint8Array>;

export async function pipeToFile(
  chunks: OutputChunks,
  path: string,
  mode?: number,
  compresses = false,
): Promise<void> {
  const [source, file] = [Readable.from(chunks), createWriteStream(path, { mode })];
  const closed = new Promise<void>((resolve) => file.once('close', resolve));
  // A pipeline that fails does not wait for the file, which could then appear after it had been removed.
  await (compresses ? pipeline(source, createGzip(), file) : pipeline(source, file)).finally(() => closed);
}

/** Runs `work` on a temporary file, which only the user can read and which is then removed. */
export async function withTempFile<T>(
  name: string,
  chunks: OutputChunks,
  work: (path: string) => Promise<T>,
): Promise<T> {
  const folder = await withFileContext(tmpdir(), () => mkdtemp(join(tmpdir(), 'cinderml-')));
  const path = join(folder, name);
  try {
    await withFileContext(path, () => pipeToFile(chunks, path));
    return await work(path);
  } finally {
    await rm(folder, { recursive: true, force: true, maxRetries: 3 });
  }
}

/** A new name for a hidden file in the same folder. */
export const tempPathBeside = (path: string): string => join(dirname(path), `.cinderml-${randomUUID()}.tmp`);

export const isGzipPath = (path: string): boolean => /\.gz$/i.test(path);

export const isZipPath = (path: string): boolean => /\.zip$/i.test(path);

/** An atomic write: `write` makes a temporary file in the same folder, which is then renamed. */
export async function replaceFile(
  path: string,
  write: (tempPath: string, mode?: number) => Promise<void>,
): Promise<void> {
  const existing = await tryStat(path);
  // A device or a pipe cannot be replaced, and a folder fails here.
  if (existing && !existing.isFile()) return write(path);
  const target = existing ? await realpath(path) : path;
  const tempPath = tempPathBeside(target);
  try {
    await write(tempPath, existing?.mode);
    await rename(tempPath, target);
  } catch (cause) {
    await rm(tempPath, { force: true });
    if ((cause as NodeJS.ErrnoException)?.code !== 'ENOENT') throw cause;
    throw new CinderError('FILE_ERROR', 'Its folder does not exist. Make that first.', { cause });
  }
}

export function writeAtomically(path: string, chunks: OutputChunks): Promise<void> {
  return replaceFile(path, (tempPath, mode) => pipeToFile(chunks, tempPath, mode, isGzipPath(path)));
}
