"""Loads the folders that the library wrote, and applies them. Usage: folders.py FOLDER"""

import json
import os
import sys

import session
from answer import cause, set_mode, to_frame, to_table, untag
from pyspark.ml import Pipeline, PipelineModel


def answer(spark, folder, case):
    def applied(model):
        return to_table(model.transform(to_frame(spark, case.get("apply", case["input"]))))

    set_mode(spark, case)
    try:
        answers = {"fitted": applied(PipelineModel.load(f"{folder}/fitted"))}
        if os.path.exists(f"{folder}/unfitted"):
            model = Pipeline.load(f"{folder}/unfitted").fit(to_frame(spark, case["input"]))
            answers["unfitted"] = applied(model)
            model.save(f"{folder}/returned")
        return answers
    except Exception as error:
        return {"error": cause(error)}


def main(folder):
    spark = session.start()
    with open(f"{folder}/cases.json", encoding="utf-8") as file:
        cases = json.load(file, object_hook=untag)
    with open(f"{folder}/answers.json", "w", encoding="utf-8") as file:
        json.dump([answer(spark, f"{folder}/{index}", case) for index, case in enumerate(cases)], file)
    spark.stop()


if __name__ == "__main__":
    main(*sys.argv[1:])
