"""Runs a VO program over partitioned JSON Lines on Apache Spark.

spark-submit job.py VO PROGRAM INPUT OUTPUT
"""

import argparse
import shlex
from pathlib import Path

from pyspark import SparkContext, SparkFiles
from pyspark.sql import SparkSession
from pyspark.sql.functions import validate_utf8


def run_program(spark: SparkContext, vo: Path, program: Path, source: str, target: str) -> None:
    """Pipes each partition of `source` through its own `vo`, and saves the results in `target`."""
    spark.addFile(str(vo))
    spark.addFile(str(program))

    def shipped(file: Path) -> str:
        # On a cluster, shipped files are in each executor's working folder.
        is_local = (spark.master or "").split("[")[0] == "local"
        return SparkFiles.get(file.name) if is_local else f"./{file.name}"

    # textFile would put U+FFFD in place of bytes that are not UTF-8, before vo could refuse them.
    lines = SparkSession(spark).read.text(source).select(validate_utf8("value"))

    # Spark gives each task one core. Without checkCode it would ignore a failing record.
    command = shlex.join([shipped(vo), "run", "--threads", "1", shipped(program)])
    lines.rdd.map(lambda row: row[0]).pipe(command, checkCode=True).saveAsTextFile(target)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("vo", type=Path, help="the vo binary, built for the executors' platform")
    parser.add_argument("program", type=Path, help="a .vo file or a crlf document")
    parser.add_argument("input", help="a file or folder of JSON Lines")
    parser.add_argument("output", help="a folder that does not exist yet")
    options = parser.parse_args()
    with SparkContext(appName="vo") as spark:
        run_program(spark, options.vo, options.program, options.input, options.output)


if __name__ == "__main__":
    main()
