"""Checks job.py in local mode, on loopback: python3 check.py VO"""

import json
import os
import random
import subprocess
import sys
import tempfile
from pathlib import Path

HERE = Path(__file__).resolve().parent
PROGRAM = HERE.parent / "price" / "rule.vo"
PARTITIONS = 4
RECORDS_EACH = 2500


def write_partitions(folder: Path) -> list[Path]:
    generator = random.Random(1)
    folder.mkdir()
    files = [folder / f"part-{n}.jsonl" for n in range(PARTITIONS)]
    for n, file in enumerate(files):
        orders = (order(generator, n * RECORDS_EACH + k) for k in range(RECORDS_EACH))
        file.write_text("".join(orders), encoding="utf-8")
    return files


def order(generator: random.Random, number: int) -> str:
    record = {
        "id": number,
        "customer": {
            "tier": generator.choice(["gold", "basic"]),
            "country": generator.choice(["DE", "FR", "JP", "US"]),
        },
        "items": [
            {"price": generator.randrange(20000) / 100, "qty": generator.randint(1, 5)}
            for _ in range(generator.randint(1, 5))
        ],
        "coupon": generator.choice([None, "ÉTÉ", "春🌸"]),
    }
    return json.dumps(record, ensure_ascii=False) + "\n"


def submit(vo: Path, source: Path, target: Path) -> subprocess.CompletedProcess[str]:
    settings = ["ui.enabled=false", "driver.host=127.0.0.1", "driver.bindAddress=127.0.0.1"]
    command = ["spark-submit", "--master", "local[2]"]
    command += [word for setting in settings for word in ("--conf", f"spark.{setting}")]
    command += [str(path) for path in (HERE / "job.py", vo, PROGRAM, source, target)]
    environment = os.environ | {"SPARK_LOCAL_IP": "127.0.0.1", "PYSPARK_PYTHON": sys.executable}
    return subprocess.run(command, env=environment, capture_output=True, text=True, timeout=600)


def main() -> None:
    vo = Path(sys.argv[1]).resolve()
    with tempfile.TemporaryDirectory() as scratch:
        work = Path(scratch)
        files = write_partitions(work / "orders")
        alone = subprocess.run([vo, "run", PROGRAM, *files], capture_output=True, check=True)

        job = submit(vo, work / "orders", work / "priced")
        if job.returncode != 0:
            sys.exit(f"the job failed:\n{job.stdout}{job.stderr}")
        parts = list((work / "priced").glob("part-*"))
        records = sorted(line for part in parts for line in part.read_bytes().splitlines())
        if (
            records != sorted(alone.stdout.splitlines())
            or len(records) != PARTITIONS * RECORDS_EACH
        ):
            sys.exit("Spark's records differ from those of one run of vo")
        print(f"{len(records)} records in {len(parts)} partitions equal those of one run of vo")

        sound = files[2].read_bytes()
        latin_1 = json.dumps(
            json.loads(sound.splitlines()[0]) | {"name": "José"}, ensure_ascii=False
        )
        for name, record, message in [
            ("malformed", b'{"id": -1, "items": [}', "PIPE_FUNCTION_EXITED"),
            ("Latin-1", latin_1.encode("latin-1"), "INVALID_UTF8_STRING"),
        ]:
            files[2].write_bytes(sound + record + b"\n")
            job = submit(vo, work / "orders", work / name)
            was_refused = job.returncode != 0 and message in job.stdout + job.stderr
            if not was_refused or (work / name / "_SUCCESS").exists():
                sys.exit(f"a {name} record did not fail the job:\n{job.stdout}{job.stderr}")
            print(f"a {name} record fails the job")


if __name__ == "__main__":
    main()
