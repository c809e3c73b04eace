"""Compares a server of the line protocol with jq 1.8 on seeded random filters.

Needs the PyPI package `jq`. Exits with 0 if every difference is one that the specification lists,
1 if not, and 2 if the server or jq cannot be run.
"""

import argparse
import importlib
import json
import re
import sys
from collections import Counter
from collections.abc import Callable, Iterable
from concurrent.futures.process import BrokenProcessPool, ProcessPoolExecutor
from functools import partial
from itertools import takewhile
from pathlib import Path

from differential import ServerError, responses
from jq_differences import BUILT_IN, DIFFERENCES, Disagreement, Outcome, same
from jq_filters import Case, Filters
from random_data import Json, text_of

SPECIFICATION = Path(__file__).parents[2] / "docs/specification/jq.md"
# Generators multiply, so a few filters have more outputs than are worth comparing.
MOST_OUTPUTS = 200
# jq has no limits, so it is not given a filter that passes ours. Only a few may do that.
LIMITS = {"memory": 64 << 20}
MOST_TOO_LARGE = 0.001
TOO_LARGE = "a limit was passed"
BATCH = 25
TRIVIAL: list[Json] = [None, [], {}, "", [None]]


def compile_jq(text: str) -> Callable[[str], Iterable[Json]]:
    """The outputs of the filter, as a function of the input's text."""
    program = importlib.import_module("jq").compile(text)
    return lambda value: program.input_text(value)


def run_jq(text: str, value: Json) -> Outcome:
    return outcome_of(lambda: compile_jq(text)(json.dumps(value)))


def run_batch(cases: list[Case]) -> list[Outcome]:
    """Compiles many filters as one, since jq spends most of its time on its own definitions."""
    batch = list(enumerate(cases))
    definitions = "".join(f"def case{n}: {case.filter};\n" for n, case in batch)
    calls = ", ".join(f"(select(.[0] == {n}) | .[1] | case{n})" for n, _ in batch)
    try:
        run = compile_jq(definitions + calls)
    except ValueError:
        return [run_jq(case.filter, case.input) for case in cases]
    return [outcome_of(partial(run, json.dumps([n, case.input]))) for n, case in batch]


def run_jq_on_all(cases: list[Case], size: int = BATCH) -> list[Outcome | None]:
    """Runs jq in another process, as a few filters make it abort. Those have no outcome."""
    outcomes: list[Outcome | None] = []
    while len(outcomes) < len(cases):
        with ProcessPoolExecutor(1) as worker:
            try:
                while batch := cases[len(outcomes) : len(outcomes) + size]:
                    outcomes += worker.submit(run_batch, batch).result()
            except BrokenProcessPool:
                outcomes += run_jq_on_all(batch, 1) if size > 1 else [None]
    return outcomes


def outcome_of(run: Callable[[], Iterable[Json]]) -> Outcome:
    outputs = []
    try:
        for output in run():
            outputs.append(output)
            if len(outputs) == MOST_OUTPUTS:
                break
    except ValueError as error:
        # The package gives a thrown value as text. The filters throw only these.
        message = str(error)
        if message.startswith("{") or message == "thrown":
            return Outcome(outputs, [message if message == "thrown" else json.loads(message)])
        return Outcome(outputs, BUILT_IN, message)
    return Outcome(outputs)


def run_server(command: str, cases: list[Case], timeout: float) -> list[Outcome]:
    """A response has the outputs or the exception, so a filter that throws is asked again."""

    def ask(programs: list[tuple[Case, dict[str, Json]]]) -> list[Json]:
        requests = [
            json.dumps({"id": number, **program, "context": case.input, "limits": LIMITS})
            for number, (case, program) in enumerate(programs)
        ]
        return responses(command, requests, timeout)

    def piecemeal(case: Case) -> dict[str, Json]:
        stream = f'{{lang: "jq", ast: {json.dumps(case.filter)}}}.value()'
        return {"source": f"{stream}.map(x => [x]).catch(e => null).takeWhile(x => x != null)"}

    answers = ask([(case, {"document": {"lang": "jq", "ast": case.filter}}) for case in cases])
    failed = [case for case, answer in zip(cases, answers, strict=True) if "value" not in answer]
    before = iter(ask([(case, piecemeal(case)) for case in failed]))
    return [
        Outcome(answer["value"][:MOST_OUTPUTS])
        if "value" in answer
        else failure([output for [output] in next(before).get("value", [])], answer)
        for answer in answers
    ]


def failure(outputs: list[Json], answer: Json) -> Outcome:
    match answer:
        case {"error": _} if len(outputs) >= MOST_OUTPUTS:
            return Outcome(outputs[:MOST_OUTPUTS])
        case {"error": {"kind": str(), "message": str(message)}}:
            return Outcome(outputs, BUILT_IN, message)
        case {"limit": "steps" | "memory"}:
            return Outcome(outputs, TOO_LARGE)
        case {"error": thrown}:
            return Outcome(outputs, [thrown])
    return Outcome(outputs, f"no result: {answer}")


def faults_of_the_list(command: str, timeout: float) -> list[str]:
    """Where the specification's table, the list of differences and the facts part."""
    table = SPECIFICATION.read_text().split("## Differences from jq")[1].split("\n## ")[0]
    rows = re.findall(r"^\| (.+?) \|", table, re.MULTILINE)[1:]
    subjects = [difference.subject for difference in DIFFERENCES]
    faults = [f"only one list has the subject {odd!r}" for odd in set(rows) ^ set(subjects)]
    cases = [Case(each.subject, text, None) for each in DIFFERENCES for text in each.witnesses]
    for case, ours in zip(cases, run_server(command, cases, timeout), strict=True):
        if ours.agrees(run_jq(case.filter, None)):
            faults.append(f"{case.family}: there is no difference in {case.filter}")
    return faults


def compare(command: str, seed: int, count: int, timeout: float, shown: int) -> int:
    """Prints a report, and gives the number of differences that are not listed."""
    filters = Filters(seed)
    cases = [filters.case() for _ in range(count)]
    tally, excused, unlisted = Counter[str](), Counter[str](), []
    answered = list(zip(cases, run_server(command, cases, timeout), strict=True))
    too_large = [(case, ours) for case, ours in answered if ours.failure == TOO_LARGE]
    answered = [(case, ours) for case, ours in answered if ours.failure != TOO_LARGE]
    if len(too_large) > count * MOST_TOO_LARGE + 1:
        unlisted = [(case, ours, Outcome([], "not run")) for case, ours in too_large]
    from_jq = run_jq_on_all([case for case, _ in answered])
    for (case, ours), theirs in zip(answered, from_jq, strict=True):
        if theirs is None:
            continue
        if theirs.failure is not None:
            tally["do not compile" if "compile error" in theirs.message else "throw"] += 1
        elif all(output in TRIVIAL or output == case.input for output in theirs.outputs):
            tally["give only their input, null or nothing"] += 1
        else:
            tally["succeed with other output"] += 1
        if not ours.agrees(theirs):
            found = Disagreement(case.filter, ours, theirs, partial(run_jq, value=case.input))
            known = (each for each in DIFFERENCES if each.excuses and each.excuses(found))
            if difference := next(known, None):
                excused[difference.subject] += 1
            else:
                unlisted.append((case, ours, theirs))

    for case, ours, theirs in sorted(unlisted, key=lambda each: len(each[0].filter))[:shown]:
        print(f"{case.filter}\n  input: {json.dumps(case.input, ensure_ascii=False)}")
        pairs = zip(ours.outputs, theirs.outputs, strict=False)
        start = len(list(takewhile(lambda pair: same(*pair), pairs)))
        for name, each in [(command, ours), ("jq", theirs)]:
            outputs = f"{text_of(each.outputs[start:]):.500} {each.failure or ''} {each.message}"
            print(f"  {name}, after {start} equal outputs: {outputs}")
    print("in jq, " + ", ".join(f"{n / count:.1%} {what}" for what, n in tally.most_common()))
    print("listed: " + (", ".join(f"{what} {n}" for what, n in excused.most_common()) or "none"))
    print(f"not compared, as they pass the limits: {len(too_large)}")
    print(f"not compared, as jq aborts: {from_jq.count(None)}")
    distinct = len({case.filter for case in cases})
    print(f"seed {seed}: {len(unlisted)} unlisted in {count} filters, {distinct} distinct")
    return len(unlisted)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("command", metavar="COMMAND", help="such as 'vo serve'")
    parser.add_argument("--seed", type=int, default=1, help="default: %(default)s")
    parser.add_argument("--count", type=int, default=20_000, help="default: %(default)s")
    parser.add_argument("--timeout", type=float, default=600, help="seconds for the server")
    parser.add_argument("--show", type=int, default=5, help="how many differences to print")
    options = parser.parse_args()
    if options.count < 1:
        parser.error("--count must be at least 1")
    try:
        if run_jq("[skip(1; 1, 2)]", None).failure:
            raise ImportError("the package jq is too old to carry jq 1.8")
        faults = faults_of_the_list(options.command, options.timeout)
        unlisted = compare(
            options.command, options.seed, options.count, options.timeout, options.show
        )
    except (ImportError, ServerError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    for fault in faults:
        print(fault)
    return 1 if faults or unlisted else 0


if __name__ == "__main__":
    sys.exit(main())
