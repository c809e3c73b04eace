"""Answers the sample cases, but meets the one named `second` with the act given as its argument."""

import json
import os
import sys
import time


def misbehave(act: str, name: str) -> None:
    lines = {
        "wrong": json.dumps({"id": name, "value": 5}),
        "unsupported": json.dumps({"id": name, "unsupported": "alpha"}),
        "out-of-order": json.dumps({"id": "alpha/sample/third", "value": 2}),
        "no-id": json.dumps({"value": 2}),
        "rubbish": "loading plugins\n" + json.dumps({"id": name, "value": 2}),
    }
    if act in lines:
        print(lines[act], flush=True)
    elif act == "crash":
        sys.exit("out of cheese")
    elif act == "hang":
        time.sleep(600)
    elif act == "close":
        os.close(1)
        time.sleep(600)
    elif act == "bytes":
        os.write(1, b"\xff\xfe\n")
    elif act == "flood":
        while True:
            os.write(1, b"x" * 2**20)
    elif act == "chatter":
        print("x" * 2**20, file=sys.stderr)
        print(json.dumps({"id": name, "value": 2}), end="\r\n", flush=True)


for line in sys.stdin:
    request = json.loads(line)
    if request["id"].endswith("/second") and sys.argv[1] != "none":
        misbehave(sys.argv[1], request["id"])
    else:
        print(
            json.dumps({"id": request["id"], "value": int(request["document"]["ast"])}), flush=True
        )
