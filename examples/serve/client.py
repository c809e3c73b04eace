"""Evaluates VO from Python, with `vo serve` as a child process: python3 client.py [VO]"""

import json
import subprocess
import sys
from decimal import Decimal


class VoError(Exception):
    """A response with no value: an exception, a limit or a malformed request."""


class Vo:
    """One server, which answers requests in the order they are sent."""

    def __init__(self, command: str = "vo") -> None:
        self.server = subprocess.Popen(
            [command, "serve"], stdin=subprocess.PIPE, stdout=subprocess.PIPE, encoding="utf-8"
        )

    def evaluate(self, source: str, context: object, steps: int = 1_000_000) -> object:
        """The result of `source` for `context`, with fractions as exact decimals."""
        assert self.server.stdin and self.server.stdout
        request = {"id": 0, "source": source, "context": context, "limits": {"steps": steps}}
        print(json.dumps(request), file=self.server.stdin, flush=True)
        line = self.server.stdout.readline()
        if not line:
            raise VoError("the server has ended")
        response = json.loads(line, parse_float=Decimal)
        del response["id"]
        if "value" not in response:
            raise VoError(response)
        return response["value"]

    def close(self) -> None:
        """Ends the server, by closing its input."""
        self.server.communicate()


def main() -> None:
    vo = Vo(*sys.argv[1:])
    print(vo.evaluate("price * qty", {"price": 0.1, "qty": 3}))
    for source in ["VO.throw('out of stock')", "fn spin(n) = spin(n + 1); spin(0)"]:
        try:
            vo.evaluate(source, {})
        except VoError as error:
            print(json.dumps(error.args[0], separators=(",", ":")))
    vo.close()


if __name__ == "__main__":
    main()
