"""The Spark job behind `cinderml submit`, which appends a call of `main`, so that one file serves any deploy mode.

A job has `files` (the unfitted pipeline's folder, in base64), `data`, `format`, `options`, `out` and `overwrite`.
"""

import base64
import json
import sys
import uuid

from pyspark.sql import SparkSession

ANSI_SETTING = "spark.sql.ansi.enabled"


class Place:
    """A path on any file system that Spark reaches."""

    def __init__(self, spark, uri):
        self.spark = spark
        self.uri = uri
        self.path = spark._jvm.org.apache.hadoop.fs.Path(uri)
        self.system = self.path.getFileSystem(spark._jsc.hadoopConfiguration())

    def __truediv__(self, name):
        return Place(self.spark, f"{self.uri}/{name}")

    def exists(self):
        return self.system.exists(self.path)

    def names(self):
        return [entry.getPath().getName() for entry in self.system.listStatus(self.path)] if self.exists() else []

    def read(self):
        stream = self.system.open(self.path)
        try:
            return bytes(self.spark._jvm.org.apache.commons.io.IOUtils.toByteArray(stream))
        finally:
            stream.close()

    def write(self, content):
        stream = self.system.create(self.path)
        try:
            stream.write(bytearray(content))
        finally:
            stream.close()

    def move_to(self, other):
        if not self.system.rename(self.path, other.path):
            sys.exit(f"cinderml: {self.uri} could not be renamed to {other.uri}.")

    def delete(self):
        self.system.delete(self.path, True)


def check_replaceable(out, overwrite):
    if not out.names():
        return
    if not any(name.startswith("part-") for name in (out / "metadata").names()):
        sys.exit(f"cinderml: {out.uri} holds something that is not a Spark model. Choose another path.")
    if not overwrite:
        sys.exit(f"cinderml: {out.uri} already exists. Add --overwrite to replace it.")


def record_mode(stage, ansi):
    """Spark does not save whether its SQL ran in ANSI mode, which is up to the cluster."""
    for name in (stage / "stages").names():
        record_mode(stage / "stages" / name, ansi)
    for name in (stage / "metadata").names():
        part = stage / "metadata" / name
        content = part.read() if name.startswith("part-") else b""
        if content.startswith(b'{"class":"org.apache.spark.ml.feature.SQLTransformer"'):
            part.write(json.dumps({**json.loads(content), ANSI_SETTING: ansi}).encode() + b"\n")


def publish(fitted, out, aside):
    """An earlier model is moved aside, not deleted, until the new one is in its place."""
    if out.exists():
        out.move_to(aside)
    try:
        fitted.move_to(out)
    except BaseException:
        if aside.exists():
            aside.move_to(out)
        raise
    aside.delete()


def main(encoded):
    job = json.loads(base64.b64decode(encoded))
    spark = SparkSession.builder.getOrCreate()
    out = Place(spark, job["out"])
    check_replaceable(out, job["overwrite"])
    # Executors read the pipeline and write the model, so both must lie where the output will.
    staging = Place(spark, f"{out.uri}.staging-{uuid.uuid4().hex}")
    try:
        for name, content in job["files"].items():
            (staging / "pipeline" / name).write(base64.b64decode(content))
        data = spark.read.format(job["format"]).options(**job["options"]).load(job["data"])
        fitted = staging / "model"
        # The JVM's own classes need no numpy on the cluster.
        spark._jvm.org.apache.spark.ml.Pipeline.load((staging / "pipeline").uri).fit(data._jdf).save(fitted.uri)
        # Spark saves no input types, and they decide such things as whether an imputed mean is truncated.
        (fitted / "input-schema.json").write(json.dumps(data.dtypes).encode())
        record_mode(fitted, spark.conf.get(ANSI_SETTING).lower() == "true")
        check_replaceable(out, job["overwrite"])
        publish(fitted, out, Place(spark, f"{staging.uri}-replaced"))
    finally:
        staging.delete()
        spark.stop()
