"""Spark on one core. Its input is cached in the JVM, and its output goes to a sink that discards it."""

import os

import numpy as np
import polars as pl
from libraries import Contender, by_first_appearance
from pyspark.ml import feature
from pyspark.ml.functions import array_to_vector
from pyspark.sql import SparkSession

CHECKED_ROWS = 1000


def cached(folder, series, as_vectors=False):
    settings = {"spark.ui.enabled": "false", "spark.driver.memory": "6g", "spark.sql.shuffle.partitions": "1"}
    spark = SparkSession.builder.master("local[1]").config(map=settings).getOrCreate()
    path = os.path.join(folder, "input.parquet")
    series.rename("x").to_frame().write_parquet(path)
    frame = spark.read.parquet(path).coalesce(1)
    frame = (frame.select(array_to_vector("x").alias("x")) if as_vectors else frame).cache()
    frame.count()
    return frame


def cached_vectors(folder, values, size):
    return cached(folder, pl.Series(values.reshape(-1, size)).arr.to_list(), as_vectors=True)


def transforming(transform, answer):
    def run():
        result = transform().select("y")
        result.write.format("noop").mode("overwrite").save()
        return result

    return Contender(run, lambda result: answer([row.y for row in result.take(CHECKED_ROWS)]), isPartial=True, fewestRounds=4)


def row_sums(vectors):
    return [vector.values.sum() for vector in vectors]


def scaler(folder, values, size):
    frame = cached_vectors(folder, values, size)
    stage = feature.StandardScaler(inputCol="x", outputCol="y", withMean=True)
    return transforming(lambda: stage.fit(frame).transform(frame), row_sums)


def bucketizer(folder, values, splits):
    frame = cached(folder, pl.Series(values))
    stage = feature.Bucketizer(inputCol="x", outputCol="y", splits=splits.tolist())
    return transforming(lambda: stage.transform(frame), list)


def tfIdf(folder, documents, length):
    frame = cached(folder, pl.Series(documents))

    def transform():
        frame.sparkSession.catalog.dropTempView("counts")
        words = feature.Tokenizer(inputCol="x", outputCol="words").transform(frame)
        # Cached, so that the words are hashed once for both the fit and the transform, as they are in cinderml.
        counts = feature.HashingTF(inputCol="words", outputCol="tf").transform(words).select("tf").cache()
        counts.createTempView("counts")
        return feature.IDF(inputCol="tf", outputCol="y").fit(counts).transform(counts)

    return transforming(transform, row_sums)


def pca(folder, values, size, k):
    frame = cached_vectors(folder, values, size)
    return Contender(
        lambda: feature.PCA(inputCol="x", outputCol="y", k=k).fit(frame),
        lambda model: np.concatenate([model.explainedVariance.values, np.abs(model.pc.values)]),
        tolerance=1e-6,
        fewestRounds=4,
    )


def indexer(folder, labels):
    frame = cached(folder, pl.Series(labels))
    stage = feature.StringIndexer(inputCol="x", outputCol="y")
    return transforming(lambda: stage.fit(frame).transform(frame), by_first_appearance)
