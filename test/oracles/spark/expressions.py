"""Computes Spark's answers to batches of expressions. Usage: expressions.py BATCHES.json ANSWERS.json

A batch has a table as `input`, its `expressions`, and `ansi`. An answer is a column's `name`, `type` and `cells`, or else
`refused` if Spark cannot plan the expression, or `failed` if a row fails.
"""

import sys

from answer import answer_each, cause, plain, to_frame

# Python's dates end at the year 9999, and JSON has no intervals.
CARRIERS = {"date": "unix_date({}) * 86400000D", "timestamp": "unix_micros({})", "interval": "string({})"}


def to_cell(value, kind):
    if value is None:
        return None
    if kind == "timestamp":
        return value // 1000
    return plain(float(value) if kind.startswith("decimal") else value)


def planned(frame, expression):
    try:
        [(name, kind)] = frame.selectExpr(expression).dtypes
        return {"name": name, "type": kind}
    except Exception as error:
        return {"refused": cause(error)}


def evaluate(frame, asked):
    """Adds `cells` or `failed` to each answer. One job serves them all, unless it fails."""
    items = [CARRIERS.get(answer["type"].split()[0], "{}").format(expression) for expression, answer in asked]
    try:
        rows = frame.selectExpr(*[f"{item} AS c{i}" for i, item in enumerate(items)]).collect()
    except Exception as error:
        if len(asked) == 1:
            asked[0][1]["failed"] = cause(error)
        else:
            size = -(-len(asked) // 5)
            for start in range(0, len(asked), size):
                evaluate(frame, asked[start : start + size])
        return
    for i, (_, answer) in enumerate(asked):
        answer["cells"] = [to_cell(row[i], answer["type"]) for row in rows]


def answer_batch(spark, batch):
    spark.conf.set("spark.sql.ansi.enabled", batch["ansi"])
    frame = to_frame(spark, batch["input"])
    answers = [planned(frame, expression) for expression in batch["expressions"]]
    evaluate(frame, [pair for pair in zip(batch["expressions"], answers) if "type" in pair[1]])
    return {"version": spark.version, "answers": answers}


if __name__ == "__main__":
    answer_each(answer_batch, *sys.argv[1:])
