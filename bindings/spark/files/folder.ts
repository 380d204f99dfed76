import { CinderError } from '../../errors/cinder-error.js';

/** A file whose bytes are fetched or unpacked only if they are needed. */
export interface SavedFile {
  /** With `/` between its parts. */
  readonly path: string;
  bytes(): Uint8Array | Promise<Uint8Array>;
}

/** A folder of a saved model, wherever its files are kept. */
export class Folder {
  readonly files = new Map<string, SavedFile>();
  readonly folders = new Map<string, Folder>();

  /** `path` is empty or ends in a slash. */
  constructor(readonly path: string) {}

  static of(files: Iterable<SavedFile>): Folder {
    const root = new Folder('');
    for (const file of files) {
      const names = file.path.split('/');
      const fileName = names.pop()!;
      let folder = root;
      for (const name of names) {
        if (!folder.folders.has(name)) folder.folders.set(name, new Folder(`${folder.path}${name}/`));
        folder = folder.folders.get(name)!;
      }
      folder.files.set(fileName, file);
    }
    return root;
  }

  folder(name: string): Folder {
    const folder = this.folders.get(name);
    if (folder) return folder;
    const reason = 'The folder is missing or empty. Copy the whole model, or save it again.';
    throw new CinderError('INVALID_MODEL', reason, { source: this.path + name });
  }

  /** The files that hold data, in Spark's order. There is at least one. */
  parts(): SavedFile[] {
    const names = [...this.files.keys()].filter((name) => !/^[._]/.test(name)).sort();
    if (names.length > 0) return names.map((name) => this.files.get(name)!);
    const reason = 'The folder has no part file. Copy the whole model, or save it again.';
    throw new CinderError('INVALID_MODEL', reason, { source: this.path.slice(0, -1) });
  }
}
