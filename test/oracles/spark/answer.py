"""Computes Spark's answer to each fixture. Usage: answer.py CASES.json ANSWERS.json"""

import datetime
import decimal
import json
import math
import os
import sys
import tempfile

import numpy
import session
from pyspark.ml import Pipeline, PipelineModel, classification, clustering, feature, regression
from pyspark.ml.linalg import DenseVector, SparseVector, VectorUDT
from pyspark.sql import DataFrame
from pyspark.sql.types import StructField, StructType, _parse_datatype_string

VECTOR_PARAMS = {"scalingVec"}
CLASSES = {**vars(feature), **vars(classification), **vars(clustering), **vars(regression)}
KEYWORD_VERBS = {"dropna", "orderBy", "showString"}


def untag(record):
    if "$number" in record:
        return float(record["$number"])
    return int(record["$bigint"]) if "$bigint" in record else record


def to_cell(value, type_name):
    if value is None:
        return None
    if type_name == "vector":
        return DenseVector(value) if isinstance(value, list) else SparseVector(value["size"], value["indices"], value["values"])
    if type_name.startswith("array<"):
        return [to_cell(item, type_name[len("array<") : -1]) for item in value]
    if type_name in ("date", "timestamp"):
        moment = datetime.datetime.fromisoformat(value.replace("Z", "+00:00"))
        return moment.date() if type_name == "date" else moment
    if type_name.startswith("decimal"):
        return decimal.Decimal(str(value))
    return float(value) if type_name in ("double", "float") else value


def to_frame(spark, table):
    schema = table["schema"]
    fields = [StructField(name, VectorUDT() if kind == "vector" else _parse_datatype_string(kind)) for name, kind in schema]
    rows = [[to_cell(value, kind) for value, (_, kind) in zip(row, schema)] for row in table["rows"]]
    return session.create_frame(spark, rows, StructType(fields))


def plain(value):
    if isinstance(value, SparseVector):
        return {"size": value.size, "indices": plain(value.indices), "values": plain(value.values)}
    if isinstance(value, DenseVector):
        return plain(value.values)
    if isinstance(value, (numpy.ndarray, numpy.generic)):
        return plain(value.tolist())
    if isinstance(value, (list, tuple)):
        return [plain(item) for item in value]
    if isinstance(value, decimal.Decimal):
        return float(value)
    if isinstance(value, datetime.datetime):
        return value.isoformat(timespec="milliseconds") + "Z"
    if isinstance(value, datetime.date):
        return value.isoformat() + "T00:00:00.000Z"
    if isinstance(value, float) and (not math.isfinite(value) or repr(value) == "-0.0"):
        return {"$number": "-0" if value == 0 else json.dumps(value)}
    if isinstance(value, int) and abs(value) >= 2**53:
        return {"$bigint": str(value)}
    return value


def to_table(frame):
    # A decimal's cells are JS numbers, and so `dtypes` calls it a double.
    schema = [(name, "double" if kind.startswith("decimal") else kind) for name, kind in frame.dtypes]
    return {"schema": schema, "rows": [plain(tuple(row)) for row in frame.collect()]}


def to_stage(described):
    params = {name: DenseVector(value) if name in VECTOR_PARAMS else value for name, value in described["params"].items()}
    params.pop("ansi", None)
    # Some constructors do not take every parameter.
    return CLASSES[described["class"]]()._set(**params)


def fit(stages, frame):
    return Pipeline(stages=[to_stage(stage) for stage in stages]).fit(frame)


def save_with_scoring(model, training, frame, case):
    """Saves the model with the case's `scoring` stages after it or, if Spark refuses those, without them."""
    try:
        model = PipelineModel(model.stages + fit(case["scoring"], model.transform(training)).stages)
        saved = {"table": to_table(model.transform(frame))}
    except Exception as error:
        model = PipelineModel(model.stages[: len(case["stages"])])
        saved = {"error": cause(error)}
    model.write().overwrite().save(case["folder"])
    return saved


def set_mode(spark, case):
    """`ansi` is a parameter in the library, and a setting of the session in Spark."""
    spark.conf.set("spark.sql.ansi.enabled", all(stage["params"].get("ansi", True) for stage in case.get("stages", [])))


def fit_and_transform(spark, case):
    training, frame = to_frame(spark, case["input"]), to_frame(spark, case.get("apply", case["input"]))
    model = fit(case["stages"], training)
    answer = {"table": to_table(model.transform(frame))}
    if "folder" in case:
        answer["scored"] = save_with_scoring(model, training, frame, case)
    fitted = {name: plain(getattr(model.stages[-1], name)) for name in case.get("expect", {}).get("fitted", {})}
    if "selectedFeatures" in fitted:
        fitted["selectedFeatures"].sort()
    return {**answer, "fitted": fitted} if fitted else answer


def call_verb(spark, case):
    frame = to_frame(spark, case["input"])
    verb, *args = case["call"]
    has_options = args and isinstance(args[-1], dict) and (verb in KEYWORD_VERBS or len(args) > 1)
    options = args.pop() if has_options else {}
    if verb == "showString":
        return {"value": frame._show_string(*args, **options)}
    if verb == "schemaString":
        return {"value": frame.schema.treeString()}
    if verb == "approxQuantile":
        args[1] = [float(probability) for probability in args[1]]
    if verb == "randomSplit":
        args[0] = [float(weight) for weight in args[0]]
        return {"tables": [to_table(part) for part in frame.randomSplit(*args)]}
    result = getattr(frame, verb)(*args, **options)
    if verb == "groupBy":
        result = result.count()
    return {"table": to_table(result)} if isinstance(result, DataFrame) else {"value": plain(result)}


def read_text(spark, case):
    options = case.get("options", {})
    with tempfile.TemporaryDirectory() as folder:
        path = os.path.join(folder, "input")
        with open(path, "w", encoding=options.get("encoding", "utf-8"), newline="") as file:
            file.write(case["text"])
        return {"table": to_table(spark.read.format(case["read"]).options(**options).load(path))}


def cause(error):
    """The innermost cause, without a stack trace or the names of temporary files."""
    java_error = getattr(error, "java_exception", None) or getattr(error, "_origin", None)
    while java_error is not None and java_error.getCause() is not None:
        java_error = java_error.getCause()
    text = str(error if java_error is None else java_error.getMessage()).strip()
    return (text.split("file:")[0].splitlines() or ["failed"])[0][:200]


def answer(spark, case):
    set_mode(spark, case)
    try:
        if "read" in case:
            return read_text(spark, case)
        return call_verb(spark, case) if "call" in case else fit_and_transform(spark, case)
    except Exception as error:
        return {"error": cause(error)}


def answer_each(answer_one, cases_path, answers_path):
    spark = session.start()
    with open(cases_path, encoding="utf-8") as file:
        cases = json.load(file, object_hook=untag)
    with open(answers_path, "w", encoding="utf-8") as file:
        json.dump([answer_one(spark, case) for case in cases], file)
    spark.stop()


if __name__ == "__main__":
    answer_each(answer, *sys.argv[1:])
