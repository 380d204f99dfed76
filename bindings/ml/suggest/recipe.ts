// Turns columns and their roles into stages.
import { sqlName } from '../../expr/sql/quoting.js';
import { FeatureHasher } from '../features/categorical/feature-hasher.js';
import { OneHotEncoder } from '../features/categorical/one-hot-encoder.js';
import { StringIndexer } from '../features/categorical/string-indexer.js';
import { Imputer } from '../features/cleaning/imputer.js';
import { MaxAbsScaler } from '../features/scaling/max-abs-scaler.js';
import { Normalizer } from '../features/scaling/normalizer.js';
import { StandardScaler } from '../features/scaling/standard-scaler.js';
import { SQLTransformer } from '../features/sql/sql-transformer.js';
import { CountVectorizer } from '../features/text/count-vectorizer.js';
import { IDF } from '../features/text/idf.js';
import { RegexTokenizer } from '../features/text/regex-tokenizer.js';
import { VectorAssembler } from '../features/vectors/vector-assembler.js';
import type { Estimator } from '../stage/estimator.js';
import type { Transformer } from '../stage/transformer.js';
import { type Role, UNSPACED } from './roles.js';

type Stages = (Estimator | Transformer)[];

const VOCABULARY_SIZE = 4096;
const MAX_HASHED_SLOTS = 4096;
const BETWEEN_WORDS = '[^\\p{L}\\p{M}\\p{N}]+';

const sqlStages = (items: readonly string[]): SQLTransformer[] =>
  items.length > 0 ? [new SQLTransformer({ statement: `SELECT *, ${items.join(', ')} FROM __THIS__` })] : [];

/** Spark's stages take a dot or a back quote in a name for syntax, so SQL gives such a column another name. */
export const needsAlias = (name: string): boolean => /^$|[.`]/.test(name);

export class Recipe {
  /** In lower case, since Spark ignores case. */
  private readonly taken: Set<string>;
  private readonly output: string;
  /** The items of the SELECT that runs before the encoders, and of the one that runs after them. */
  private readonly computed: string[] = [];
  private readonly filledVectors: string[] = [];
  private readonly encoders: Stages = [];
  private readonly numbers: [input: string, filled: string][] = [];
  private readonly categories: [input: string, index: string, oneHot: string][] = [];
  private readonly vectors: string[] = [];
  private readonly encoded: string[] = [];
  /** The last number that each stem was given, so that many like names do not each try them all. */
  private readonly lastNumbers = new Map<string, number>();
  private zeroShares = 0;

  constructor(names: readonly string[]) {
    this.taken = new Set(names.map((name) => name.toLowerCase()));
    this.output = this.#uniqueName('features');
  }

  add(name: string, role: Role, isNumeric: boolean): void {
    const named = (suffix: string): string => this.#uniqueName(`${name}_${suffix}`);
    const compute = (suffix: string, sql: string, items = this.computed): string => {
      const alias = named(suffix);
      items.push(`${sql.split('#').join(sqlName(name))} AS ${sqlName(alias)}`);
      return alias;
    };
    const plain = (): string => (needsAlias(name) ? compute('value', '#') : name);

    if (role.use === 'numbers') {
      this.zeroShares += role.zeroShare ?? 0;
      if (!role.parts) this.numbers.push([plain(), named('filled')]);
      for (const part of role.parts ?? []) this.numbers.push([compute(...part), named(`${part[0]}_filled`)]);
    } else if (role.use === 'category') {
      this.categories.push([plain(), named('index'), named('onehot')]);
    } else if (role.use === 'hashed') {
      const [inputCols, outputCol] = [[plain()], named('hashed')];
      const numFeatures = Math.min(MAX_HASHED_SLOTS, 2 ** Math.ceil(Math.log2(2 * role.labels)));
      const categoricalCols = isNumeric ? inputCols : undefined;
      this.encoders.push(new FeatureHasher({ inputCols, categoricalCols, outputCol, numFeatures }));
      this.encoded.push(outputCol);
    } else if (role.use === 'vector') {
      // No stage fills a null vector, but hashing a null gives the zeros with which SQL can.
      const [inputCols, outputCol] = [[compute('null', 'string(NULL)')], named('zeros')];
      this.encoders.push(new FeatureHasher({ inputCols, outputCol, numFeatures: role.size }));
      this.vectors.push(compute('filled', `coalesce(#, ${sqlName(outputCol)})`, this.filledVectors));
    } else if (role.use === 'text') {
      const [inputCol, outputCol] = [compute('filled', "coalesce(#, '')"), named('words')];
      const pattern = BETWEEN_WORDS + (role.isUnspaced ? `|(?<=${UNSPACED})|(?=${UNSPACED})` : '');
      this.encoders.push(new RegexTokenizer({ inputCol, outputCol, pattern }));
      this.#addTfIdf(outputCol, named);
    } else this.#addTfIdf(compute('filled', "coalesce(#, split('', ' '))"), named);
  }

  /** Rows that lack the label, or that have a new one, still get their features. */
  indexLabel(inputCol: string): void {
    const outputCol = this.#uniqueName(this.taken.has('label') ? `${inputCol}_index` : 'label');
    this.encoders.push(new StringIndexer({ inputCol, outputCol, handleInvalid: 'keep' }));
  }

  finish(): Stages {
    const { numbers, categories } = this;
    const [inputCols, filled] = [0, 1].map((i) => numbers.map((names) => names[i]));
    const [labels, indices, oneHots] = [0, 1, 2].map((i) => categories.map((names) => names[i]));
    const stages: Stages = sqlStages(this.computed);
    if (numbers.length > 0) stages.push(new Imputer({ inputCols, outputCols: filled, strategy: 'median' }));
    if (categories.length > 0) {
      // The encoder drops the last category, which is the extra one: a null or an unseen label is all zeros.
      stages.push(
        new StringIndexer({ inputCols: labels, outputCols: indices, handleInvalid: 'keep' }),
        new OneHotEncoder({ inputCols: indices, outputCols: oneHots }),
      );
    }
    const joined = this.#join([...filled, ...this.vectors], [...oneHots, ...this.encoded]);
    return stages.concat(this.encoders, sqlStages(this.filledVectors), joined);
  }

  /** Encoded columns already run from 0 to 1, and scaling would blow up their rare slots. */
  #join(unscaled: string[], encoded: string[]): Stages {
    const assemble = (inputCols: string[], outputCol = this.output): Transformer =>
      new VectorAssembler({ inputCols, outputCol });
    if (unscaled.length === 0) return [assemble(encoded)];
    const inputCol = this.#uniqueName('numbers');
    const outputCol = encoded.length > 0 ? this.#uniqueName('scaled') : this.output;
    const keepsZeros = this.vectors.length > 0 || this.zeroShares > (2 / 3) * unscaled.length;
    return [
      assemble(unscaled, inputCol),
      keepsZeros
        ? new MaxAbsScaler({ inputCol, outputCol })
        : new StandardScaler({ inputCol, outputCol, withMean: true }),
      ...(encoded.length > 0 ? [assemble([outputCol, ...encoded])] : []),
    ];
  }

  #addTfIdf(inputCol: string, named: (suffix: string) => string): void {
    const [counts, weights, outputCol] = ['counts', 'weights', 'tfidf'].map(named);
    this.encoders.push(
      new CountVectorizer({ inputCol, outputCol: counts, vocabSize: VOCABULARY_SIZE }),
      new IDF({ inputCol: counts, outputCol: weights }),
      new Normalizer({ inputCol: weights, outputCol }),
    );
    this.encoded.push(outputCol);
  }

  #uniqueName(wanted: string): string {
    const stem = wanted.replace(/[^\p{L}\p{N}]+/gu, '_');
    let name = stem;
    let number = this.lastNumbers.get(stem.toLowerCase()) ?? 1;
    while (this.taken.has(name.toLowerCase())) name = `${stem}_${++number}`;
    this.lastNumbers.set(stem.toLowerCase(), number);
    this.taken.add(name.toLowerCase());
    return name;
  }
}
