"""Runs the Python peers on request. Usage: serve.py KIND FOLDER, with a line of JSON each way."""

import gc
import json
import os
import sys
import time
from pathlib import Path

import numpy as np

# Spark's JVM inherits standard output, so replies go through a copy of it.
replies = os.fdopen(os.dup(1), "w")
os.dup2(2, 1)

import libraries
import spark_peers

READERS = {
    ".Float64Array": np.fromfile,
    ".Uint8Array": Path.read_bytes,
    ".json": lambda path: json.loads(path.read_text("utf-8")),
}


def reply(value):
    print(json.dumps(value), file=replies, flush=True)


def main(kind, folder):
    data = {path.stem: READERS[path.suffix](path) for path in Path(folder).iterdir()}
    contenders = getattr(libraries, kind, lambda **_: {})(**data)
    if hasattr(spark_peers, kind):
        contenders["Spark"] = getattr(spark_peers, kind)(folder, **data)
    reply({name: contender.traits for name, contender in contenders.items()})
    result = None
    for line in sys.stdin:
        action, name = json.loads(line)
        if action == "run":
            result = None
            gc.collect()
            start = time.perf_counter()
            result = contenders[name].run()
            reply((time.perf_counter() - start) * 1000)
        else:
            path = os.path.join(folder, "answer")
            np.asarray(contenders[name].answer(result), dtype=float).tofile(path)
            reply(path)


main(*sys.argv[1:])
