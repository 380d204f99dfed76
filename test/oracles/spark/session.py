"""A Spark session that is quick on tiny tables."""

from pyspark.sql import DataFrame, SparkSession

SETTINGS = {
    "spark.ui.enabled": "false",
    "spark.ui.showConsoleProgress": "false",
    "spark.sql.session.timeZone": "UTC",
    "spark.sql.shuffle.partitions": "1",
    # A run is too short for the optimising compiler to pay. Without it, the default code cache is too small.
    "spark.driver.extraJavaOptions": "-XX:TieredStopAtLevel=1 -XX:ReservedCodeCacheSize=256m -XX:+UseSerialGC -Xms1g",
    "spark.sql.codegen.cache.maxEntries": "2000",
    "spark.sql.ui.explainMode": "simple",
    "spark.sql.maxPlanStringLength": "0",
    "spark.driver.memory": "2g",
    "spark.broadcast.compress": "false",
    "spark.python.sql.dataFrameDebugging.enabled": "false",
    "spark.sql.artifact.isolation.enabled": "false",
}


def start():
    spark = SparkSession.builder.master("local[1]").config(map=SETTINGS).getOrCreate()
    spark.sparkContext.setLogLevel("OFF")
    return spark


def create_frame(spark, rows, schema):
    """`createDataFrame` on one partition, without the Python worker that it would call in every job."""
    pickled = spark.sparkContext.parallelize([schema.toInternal(row) for row in rows], 1)._jrdd
    serde = spark._jvm.SerDeUtil
    arrays = serde.toJavaArray(serde.pythonToJava(pickled, True))
    return DataFrame(spark._jsparkSession.applySchemaToPythonRDD(arrays.rdd(), schema.json()), spark).coalesce(1)
