"""Trains a churn model with Spark on made-up customers: python train.py

It writes three files beside itself: the model as Spark saves it, zipped; customers that the model has not seen; and
Spark's scores for them, in the same order.
"""
import csv
import json
import math
import random
import tempfile
import zipfile
from pathlib import Path

from pyspark.ml import Pipeline
from pyspark.ml.classification import LogisticRegression
from pyspark.ml.feature import (
    IDF, CountVectorizer, Imputer, OneHotEncoder, RegexTokenizer, StandardScaler, StringIndexer, VectorAssembler,
)
from pyspark.sql import SparkSession

HERE = Path(__file__).parent
COLUMNS = {"plan": "string", "months": "double", "spend": "double", "message": "string", "churned": "double"}
PLANS = {"free": 1.0, "team": 0.0, "enterprise": -1.2}
MESSAGES = {
    "How do I cancel my plan?": 2.0,
    "The export is slow, and support is slow too": 1.2,
    "I was charged twice. Please refund me": 1.5,
    "How do I add a colleague?": -1.0,
    "Thanks, the new export works well": -1.8,
    "Please send me my invoice": -0.3,
}
dice = random.Random(7)


def customer():
    plan, message = dice.choice(list(PLANS)), dice.choice(list(MESSAGES))
    months = float(dice.randint(1, 48))
    spend = round(dice.lognormvariate(3.4 - 0.6 * PLANS[plan], 0.4), 2) if dice.random() > 0.1 else None
    risk = 1 / (1 + math.exp(0.06 * months - 0.6 - PLANS[plan] - MESSAGES[message]))
    return plan, months, spend, message, float(dice.random() < risk)


training = [customer() for _ in range(2000)]
unseen = [customer() for _ in range(99)] + [("student", 2.0, None, "Où est ma facture?", 0.0)]

spark = (
    SparkSession.builder.master("local[1]")
    .config("spark.ui.enabled", "false")
    .config("spark.sql.shuffle.partitions", "1")
    .getOrCreate()
)
schema = ", ".join(f"{name} {kind}" for name, kind in COLUMNS.items())
model = Pipeline(stages=[
    Imputer(inputCol="spend", outputCol="spend_filled", strategy="median"),
    StringIndexer(inputCol="plan", outputCol="plan_index", handleInvalid="keep"),
    OneHotEncoder(inputCol="plan_index", outputCol="plan_vector"),
    RegexTokenizer(inputCol="message", outputCol="words", pattern=r"\W+"),
    CountVectorizer(inputCol="words", outputCol="counts"),
    IDF(inputCol="counts", outputCol="tfidf"),
    VectorAssembler(inputCols=["months", "spend_filled", "plan_vector", "tfidf"], outputCol="raw"),
    StandardScaler(inputCol="raw", outputCol="features"),
    LogisticRegression(labelCol="churned", regParam=0.01, maxIter=30),
]).fit(spark.createDataFrame(training, schema))

with tempfile.TemporaryDirectory() as scratch:
    folder = Path(scratch, "churn")
    model.save(str(folder))
    with zipfile.ZipFile(HERE / "spark-model.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        for path in sorted(folder.rglob("part-*")):
            archive.write(path, path.relative_to(scratch))

with open(HERE / "customers.csv", "w", newline="", encoding="utf-8") as file:
    csv.writer(file, lineterminator="\n").writerows([list(COLUMNS), *unseen])

scored = model.transform(spark.createDataFrame(unseen, schema)).collect()
scores = {"probability": [row.probability[1] for row in scored], "prediction": [row.prediction for row in scored]}
(HERE / "spark-scores.json").write_text(json.dumps({"spark": spark.version, **scores}) + "\n")
