"""Scores a table with each predictor, which Spark trains or loads. Usage: predictors.py JOBS.json ANSWERS.json"""

import sys

from answer import CLASSES, answer_each, cause, plain, to_cell, to_frame, to_table
from pyspark.ml.linalg import Matrix

GETTERS = """numClasses numFeatures coefficients intercept coefficientMatrix interceptVector scale pi theta sigma
    clusterCenters featureImportances treeWeights getNumTrees totalNumNodes numNodes depth""".split()
METHODS = ["predict", "predictRaw", "predictProbability", "predictLeaf"]


def obtain(spark, job):
    if "training" not in job:
        return CLASSES[job["class"]].load(job["folder"])
    frame = to_frame(spark, job["training"]).withMetadata("features", {"ml_attr": job["slots"]})
    # Some constructors do not take every parameter.
    model = CLASSES[job["class"]]()._set(**job["params"]).fit(frame)
    model.save(job["folder"])
    return model


def getters(model):
    found = {}
    for name in GETTERS:
        try:
            value = getattr(model, name)
        except Exception:
            # The class lacks it or, as a multinomial model does `intercept`, refuses it.
            continue
        value = value() if callable(value) else value
        found[name] = plain(value.toArray() if isinstance(value, Matrix) else value)
    return found


def by_vector(model, table, count):
    vectors = [to_cell(row[0], "vector") for row in table["rows"][:count]]
    return {name: [plain(getattr(model, name)(each)) for each in vectors] for name in METHODS if hasattr(model, name)}


def score(spark, model, job):
    try:
        scored = model.transform(to_frame(spark, job["input"])).drop(*[name for name, _ in job["input"]["schema"]])
        table = to_table(scored)
    except Exception as error:
        return {"error": cause(error)}
    return {
        "table": table,
        "attributes": [field.metadata.get("ml_attr") for field in scored.schema],
        "getters": getters(model),
        "methods": by_vector(model, job["input"], job["singleRows"]),
    }


def answer(spark, job):
    """Refusing a table is an answer, but a model that does not train or load is a failure."""
    try:
        return score(spark, obtain(spark, job), job)
    except Exception as error:
        return {"failure": cause(error)}


if __name__ == "__main__":
    answer_each(answer, *sys.argv[1:])
