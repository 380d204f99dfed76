"""Reads the files that the library wrote in a folder, and writes there what Spark makes of them.

Usage: files.py FOLDER. `files.mjs` does the checking.
"""
import json
import os
import sys

import session
from pyspark.ml.feature import IndexToString, VectorSlicer


def main(folder):
    spark = session.start()

    def path(name):
        return os.path.join(folder, name)

    def save(frame, name, **options):
        frame.write.format(name.split("-")[0]).options(**options).save(path(name))

    table = spark.read.parquet(path("every-type.parquet"))
    with open(path("dtypes.json"), "w", encoding="utf-8") as file:
        json.dump(table.dtypes, file)
    for codec in ["snappy", "none", "gzip", "lz4", "lz4_raw"]:
        save(table, f"parquet-{codec}", compression=codec)
    save(spark.read.schema(table.schema).json(path("every-type.jsonl")), "parquet-from-json")
    save(table, "json-gzip", compression="gzip")
    save(spark.read.parquet(path("long.parquet")), "parquet-long", maxRecordsPerFile=20000)
    save(spark.read.format("libsvm").load(path("points.libsvm")), "libsvm-points", maxRecordsPerFile=1)

    # Both stages fail unless the file gave Spark the ML attributes.
    marked = spark.read.parquet(path("attributes.parquet"))
    marked = VectorSlicer(inputCol="features", outputCol="picked", names=["x"]).transform(marked)
    save(IndexToString(inputCol="bucket", outputCol="range").transform(marked), "parquet-attributes")

    prices = spark.read.parquet(path("decimals.parquet"))
    with open(path("decimal-dtypes.json"), "w", encoding="utf-8") as file:
        json.dump(prices.dtypes, file)
    for kind in ["parquet", "json", "csv"]:
        save(prices, f"{kind}-decimals")
    save(spark.read.parquet(path("decimals.parquet")).where("c = -0.5 AND b < 1"), "parquet-filtered")

    keyed = spark.createDataFrame([(1, "a/b=c", 2020), (2, None, 2021)], "id bigint, key string, year int")
    for kind in ["parquet", "json", "csv"]:
        keyed.write.partitionBy("year", "key").format(kind).option("header", True).save(path(f"{kind}-keyed"))

    spark.conf.set("spark.sql.parquet.writeLegacyFormat", True)
    save(table, "parquet-legacy")
    spark.stop()


main(sys.argv[1])
