"""Checks every case file against schema.json: `python3 check_schema.py [FOLDER]`."""

import json
import sys
from decimal import Decimal
from pathlib import Path

from jsonschema import Draft202012Validator

KIT = Path(__file__).resolve().parent.parent


def problems(path: Path, validator: Draft202012Validator) -> list[str]:
    try:
        cases = json.loads(path.read_bytes(), parse_float=Decimal)
    except ValueError as error:
        return [f"{path}: {error}"]
    errors = validator.iter_errors(cases)
    return [f"{path}: {error.json_path}: {error.message[-200:]}" for error in errors]


def main() -> int:
    sys.set_int_max_str_digits(0)
    schema = json.loads((KIT / "schema.json").read_bytes())
    Draft202012Validator.check_schema(schema)
    validator = Draft202012Validator(schema)
    folder = Path(sys.argv[1]) if len(sys.argv) > 1 else KIT / "cases"
    paths = sorted(folder.glob("*/*.json"))
    if not paths:
        sys.exit(f"{folder} has no <level>/<topic>.json")
    found = [problem for path in paths for problem in problems(path, validator)]
    print(*found, f"{len(paths)} files, {len(found)} problems", sep="\n")
    return 1 if found else 0


if __name__ == "__main__":
    sys.exit(main())
