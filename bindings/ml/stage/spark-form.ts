// How a stage says what it is in a folder of Spark's. This is data, so that the core holds no Parquet code.

/** The type of a column of a model's data. A `matrix` is learnt as an array of its rows. */
export type SparkType = 'double' | 'int' | 'string' | 'boolean' | 'vector' | 'matrix' | `array<${string}>`;

export interface SparkForm {
  /**
   * The package of `org.apache.spark.ml` that has a class of the same name and parameters. It is left out if Spark has
   * none, or if `io/spark-model/layouts` describes it.
   */
  readonly spark?: 'feature';
  /** For a model: the columns of its one row of data, each of which holds the learnt value of its name. */
  readonly sparkData?: Readonly<Record<string, SparkType>>;
}

/** A stage as it is in `docs/model-format.md`. It is not an instance, so that bundles need not hold its class. */
export interface SparkEquivalent {
  readonly class: string;
  readonly params: object;
  readonly learnt?: object;
}
