import { CinderError, quoteAll } from '../../../base/errors.js';
import { isRecord, listOf, text } from '../../../base/validation.js';
import { damaged, decoding } from './damage.js';
import { ModelBudget } from './model-budget.js';
import { textOfPart } from './text-part.js';

/** A file whose bytes are fetched or unpacked only if they are needed. */
export interface SavedFile {
  readonly path: string;
  bytes(): Uint8Array | Promise<Uint8Array>;
}

/** What a `Folder` takes on the heap. Two bytes of a zip can name one. */
const FOLDER_BYTES = 512;

const isPart = (name: string): boolean => /^part-[^:]*$/.test(name) && !name.endsWith('.crc');
const isHidden = (name: string): boolean => name.startsWith('.') || name === '__MACOSX';

/** A folder of a saved model, wherever its files are kept. */
export class Folder {
  readonly files = new Map<string, SavedFile>();
  readonly folders = new Map<string, Folder>();

  /** `path` is for errors. It is empty or ends in a slash. All of a model's folders share one `budget`. */
  constructor(
    readonly path: string,
    readonly budget = new ModelBudget(),
  ) {}

  /** The paths have `/` between their parts. */
  static of(files: Iterable<SavedFile>, rootPath = ''): Folder {
    const root = new Folder(rootPath);
    for (const { path, bytes } of files) {
      const names = path.split('/').filter((name) => name !== '' && name !== '.');
      const fileName = names.pop() ?? '';
      let folder = root;
      for (const name of names) {
        if (!folder.folders.has(name)) {
          root.budget.spend(FOLDER_BYTES);
          folder.folders.set(name, new Folder(`${folder.path}${name}/`, root.budget));
        }
        folder = folder.folders.get(name)!;
      }
      if (folder.files.has(fileName))
        throw damaged('There are two files of this name', folder.path + fileName);
      folder.files.set(fileName, { path: folder.path + fileName, bytes });
    }
    return root;
  }

  folder(name: string): Folder {
    const folder = this.folders.get(name);
    if (folder) return folder;
    throw damaged('The folder is missing or empty', this.path + name);
  }

  /** The model in this folder or in those that wrap it, as a zip's or MLflow's do. */
  model(): Folder {
    for (let level: Folder[] = [this]; level.length > 0;) {
      const found = level.filter((folder) => folder.#isModel);
      if (found.length === 1) return found[0];
      if (found.length > 1) {
        const reason = `There are several models, in ${quoteAll(found.map(({ path }) => path.slice(this.path.length)))}. Give just one.`;
        throw new CinderError('INVALID_ARGUMENT', reason);
      }
      level = level.flatMap(({ folders }) =>
        [...folders].flatMap(([name, each]) => (isHidden(name) ? [] : each)),
      );
    }
    const reason =
      "There is no metadata/part-00000 file, so this is no model that Spark saved. Give all that the model's save() wrote.";
    throw new CinderError('INVALID_MODEL', reason);
  }

  /** The files that hold data, in Spark's order. There is at least one. */
  async parts(): Promise<SavedFile[]> {
    const all = [...this.files.keys()].filter((name) => !/^[._]/.test(name));
    const names = new Set(all.some(isPart) ? all.filter(isPart) : all);
    await this.#applyCommits(names);
    if (names.size === 0) throw damaged('The folder has no part file', this.path.slice(0, -1));
    return [...names].sort().map((name) => this.files.get(name)!);
  }

  /** What `parse` makes of the JSON in one of its files. Any error names that file. */
  async json<T>({ path, bytes }: SavedFile, parse: (text: string) => T): Promise<T | undefined> {
    const content = await bytes();
    return decoding(path, () => {
      const text = textOfPart(path, content, this.budget).trim();
      return text ? parse(text) : undefined;
    });
  }

  /** A pipeline that has lost its metadata counts, so that one of its stages is not mistaken for the model. */
  get #isModel(): boolean {
    const metadata = this.folders.get('metadata')?.files.keys() ?? [];
    const stages = this.folders.get('stages')?.folders.keys() ?? [];
    return [...metadata].some(isPart) || [...stages].some((name) => /^\d+_/.test(name));
  }

  /** Databricks leaves the files of failed and overwritten saves, and lists the good ones in `_committed_…`. */
  async #applyCommits(names: Set<string>): Promise<void> {
    const commits = [...this.files].filter(([name]) => /^_committed_\d+$/.test(name));
    const [added, removed] = [new Set<string>(), new Set<string>()];
    for (const [, file] of commits) {
      const commit: unknown = await this.json(file, JSON.parse);
      if (!isRecord(commit)) continue;
      for (const name of listOf(text).read(commit.added) ?? []) added.add(name);
      for (const name of listOf(text).read(commit.removed) ?? []) removed.add(name);
    }
    // The lists do not apply to files that have been renamed since.
    if (added.size === 0 || ![...names].some((name) => name.includes('-tid-'))) return;
    const lost = [...added].find((name) => !names.has(name) && !removed.has(name));
    if (lost !== undefined) throw damaged('The file is missing', this.path + lost);
    for (const name of names) if (removed.has(name) || !added.has(name)) names.delete(name);
  }
}
