"""Prints one schema in every way that Spark has. Usage: schemas.py FORMS.json"""

import json
import sys

from pyspark.ml.linalg import VectorUDT
from pyspark.sql.functions import lit
from session import start

COLUMNS = """
    1Y t, 1S sm, 1 Age, 1L big, 1F f, 1D `a.b`, cast(1 as decimal(10,2)) `unit price`, cast(1 as decimal) whole,
    'x' `back``quote`, true flag, date'2020-01-01' day, timestamp'2020-01-01' ts, timestamp_ntz'2020-01-01' ntz,
    array(1S) shorts, array(array('a')) nested, array(1.5) decs, named_struct('x', 1, 'y, z', array('a')) st,
    map('a', 1) m, X'00' bin, interval 1 day iv, interval '1-2' year to month ym, make_interval(1) cal, null nothing,
    array(named_struct('q', 1)) structs, 'a' collate UTF8_LCASE coll, parse_json('1') var, 2 `a: b`, 3 `it's`,
    4 `größe`, 5 `age<18, or (not)`, cast('a' as varchar(3)) vc, cast('a' as char(3)) ch
"""

spark = start()
spark.conf.set("spark.sql.preserveCharVarcharTypeInfo", "true")
frame = spark.sql(f"select {COLUMNS}").withColumn("v", lit(None).cast(VectorUDT()))
frame = frame.withMetadata("Age", {"comment": "in years, it's <whole> (int"})
schema, in_scala = frame.schema, frame._jdf.schema()
forms = {
    "dtypes": frame.dtypes,
    "str(dtypes)": str(frame.dtypes),
    "json()": schema.json(),
    "str(jsonValue())": str(schema.jsonValue()),
    "toDDL()": schema.toDDL(),
    "simpleString()": schema.simpleString(),
    "treeString()": schema.treeString(),
    "printSchema()": in_scala.treeString(),
    "repr(df)": repr(frame),
    "repr(schema)": repr(schema),
    "repr(fields)": repr(schema.fields),
    "Scala's dtypes": [[pair._1(), pair._2()] for pair in frame._jdf.dtypes()],
    "Scala's catalogString": in_scala.catalogString(),
    "Scala's sql": in_scala.sql(),
    "Scala's toString": in_scala.toString(),
}
cut_short = [in_scala.simpleString(), frame._jdf.toString()]
with open(sys.argv[1], "w", encoding="utf-8") as file:
    json.dump({"forms": forms, "cutShort": cut_short}, file, ensure_ascii=False)
spark.stop()
