"""Lists the classes of pyspark.ml.feature, with their defaults and members. Usage: classes.py LIST.json"""

import json
import sys

from answer import plain
from pyspark.ml import feature
from pyspark.ml.param import Param
from pyspark.ml.wrapper import JavaEstimator, JavaModel
from pyspark.sql import SparkSession

PLUMBING = {"load", "read", "save", "setParams", "write"}
# These defaults come from Python's string hash and the machine's settings.
UNSTABLE = {"seed", "locale"}


def members(cls):
    params = {name.lower() for name in dir(cls) if isinstance(getattr(cls, name), Param)}
    shared = PLUMBING.union(dir(JavaModel), dir(JavaEstimator))
    public = [name for name in dir(cls) if not name.startswith("_") and name not in shared]
    return [name for name in public if name.lower().removeprefix("get").removeprefix("set") not in params]


def default(stage, param):
    value = plain(stage.getOrDefault(param))
    return value.replace(stage.uid, "UID") if isinstance(value, str) else value


def describe(name):
    cls = getattr(feature, name)
    described = {"name": name, "members": members(cls)}
    if issubclass(cls, JavaModel):
        return described
    stage = cls()
    stable = [param for param in stage.params if stage.hasDefault(param) and param.name not in UNSTABLE]
    defaults = {param.name: default(stage, param) for param in stable}
    return {**described, "params": [param.name for param in stage.params], "defaults": defaults}


def main(path):
    spark = SparkSession.builder.master("local[1]").config("spark.ui.enabled", "false").getOrCreate()
    lines = [json.dumps(describe(name)) for name in sorted(feature.__all__)]
    with open(path, "w", encoding="utf-8") as file:
        file.write("[\n" + ",\n".join(lines) + "\n]\n")
    spark.stop()


main(sys.argv[1])
