import { ambiguousColumn, type Field } from '../types/field.js';
import { type PlanSource, Spellings } from './source.js';

/** The columns that exist at one point of a plan: those that stages have made, over those of a source. */
export class Namespace {
  /** The source's columns that have been replaced under another spelling, each with that. */
  readonly renamed = new Map<string, string>();
  /** The column that a name has been found to mean, where that is spelt in another case. */
  readonly #meant = new Map<string, string>();
  #sourceSpellings?: Spellings;
  #spellings?: Spellings;

  /** With no `source`, the `published` columns are all that there are. */
  constructor(
    readonly source?: PlanSource,
    public published = new Map<string, Field>(),
  ) {}

  get names(): string[] {
    const given = this.source?.names.map((name) => this.renamed.get(name) ?? name) ?? [];
    return [...new Set([...given, ...this.published.keys()])];
  }

  has(name: string): boolean {
    return this.published.has(name) || (!this.renamed.has(name) && Boolean(this.source?.has(name)));
  }

  namesLike(name: string): string[] {
    const { source } = this;
    const given =
      source &&
      (source.namesLike?.(name) ?? (this.#sourceSpellings ??= new Spellings(source.names)).of(name));
    const added = (this.#spellings ??= new Spellings(this.published.keys())).of(name);
    return [...new Set([...(given ?? []).filter((each) => !this.renamed.has(each)), ...added])];
  }

  /** The column of this name, or else the only one that has it in another case. */
  resolve(name: string): string | undefined {
    if (this.has(name)) return name;
    const found = this.namesLike(name);
    if (found.length > 1) throw ambiguousColumn(name, found);
    if (found.length > 0) this.#meant.set(name, found[0]);
    return found[0];
  }

  publish(field: Field): void {
    if (!this.published.has(field.name)) this.#spellings?.add(field.name);
    this.published.set(field.name, field);
  }

  /** Before a column is published: as in Spark, one that its name has stood for gives it its place. */
  respell(name: string): void {
    const old = this.#meant.get(name);
    if (old === undefined || !this.has(old) || this.has(name)) return;
    for (const [given, current] of this.renamed) if (current === old) this.renamed.set(given, name);
    if (this.source?.has(old)) this.renamed.set(old, name);
    if (!this.published.has(old)) return;
    this.published = new Map(Array.from(this.published, ([key, field]) => [key === old ? name : key, field]));
    this.#spellings = undefined;
  }
}
