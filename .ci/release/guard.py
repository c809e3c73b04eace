"""Checks that what worked with each release in releases.toml still works today."""

import argparse
import json
import os
import re
import shutil
import subprocess
import sys
import tomllib
from pathlib import Path

import public_api
from public_api import Json

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
TARGET = Path(os.environ.get("CARGO_TARGET_DIR", ROOT / "target")).resolve()


def run(*command: str | Path, cwd: Path = ROOT, **variables: str) -> str:
    """The output of a command that must succeed."""
    environment = {**os.environ, "CARGO_TARGET_DIR": str(TARGET), **variables}
    done = subprocess.run(command, cwd=cwd, env=environment, stdout=subprocess.PIPE, text=True)
    if done.returncode != 0:
        sys.exit(f"{done.stdout}In {cwd}, this failed: {' '.join(map(str, command))}")
    return done.stdout


def unpack(commit: str) -> Path:
    """A folder with the files of `commit`."""
    probe = ["git", "cat-file", "-e", f"{commit}^{{commit}}"]
    if subprocess.run(probe, cwd=ROOT, capture_output=True).returncode != 0:
        sys.exit(
            f"The release {commit} is not in this clone's history. "
            "If the clone is shallow, run `git fetch --unshallow`."
        )
    folder = TARGET / "releases" / commit
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir(parents=True)
    run("git", "archive", "--output", folder / "source.tar", commit)
    run("tar", "-xf", "source.tar", cwd=folder)
    return folder


def unexplained(differences: dict[str, str], listed: dict[str, str]) -> list[str]:
    """The differences that are not listed, and the listed ones that are no more."""
    new = [f"{name}: {how}" for name, how in sorted(differences.items()) if name not in listed]
    stale = [name for name in listed if name not in differences]
    return new + [f"{name}: no longer differs; remove it from releases.toml" for name in stale]


class Workspace:
    """The library crates in `folder`, as Cargo and rustdoc describe them."""

    def __init__(self, folder: Path, target: Path, libraries: list[str]) -> None:
        metadata = json.loads(
            run("cargo", "metadata", "--no-deps", "--format-version=1", cwd=folder)
        )
        self.packages = {p["name"]: p for p in metadata["packages"] if p["name"] in libraries}
        # JSON output is unstable. Only rustdoc is told to allow it, as build scripts watch this
        # variable and would have every dependency built again.
        rustdoc = TARGET / "releases" / "rustdoc"
        rustdoc.write_text(
            "#!/bin/sh\n"
            'RUSTC_BOOTSTRAP=1 exec rustdoc -Zunstable-options --output-format json "$@"\n'
        )
        rustdoc.chmod(0o755)
        outputs = {name: target / "doc" / f"{name.replace('-', '_')}.json" for name in libraries}
        for output in outputs.values():
            output.unlink(missing_ok=True)
        choice = [f"--package={name}" for name in libraries]
        options = ["--quiet", "--locked", "--no-deps", "--lib", "--all-features"]
        run(
            "cargo",
            "doc",
            *options,
            f"--target-dir={target}",
            *choice,
            cwd=folder,
            RUSTDOC=str(rustdoc),
        )
        self.documents = {file.stem: json.loads(file.read_bytes()) for file in outputs.values()}

    def promises(self) -> set[tuple[str, str]]:
        promises = public_api.promises(self.documents)
        for name, package in self.packages.items():
            features = package["features"]
            promises |= {(f"{name} has the feature {feature}", "") for feature in features}
            promises |= {(f"{name} defaults to {on}", "") for on in features.get("default", [])}
        return promises


def check_declarations(release: Json, then: Workspace, now: Workspace) -> list[str]:
    released, kept = then.promises(), now.promises()
    today = dict(kept)
    differences = {
        subject: f"\n  was {was}\n  is  {today[subject]}" if subject in today else "is gone"
        for subject, was in released - kept
    }
    print(f"{len(released)} declarations, of which {len(differences)} differ")
    return unexplained(differences, release["compatible-changes"])


def users_manifest(release: Json, then: Workspace, now: Workspace) -> str:
    """The manifest of a crate with the release's tests and examples, on today's libraries."""
    features: dict[str, set[str]] = {}
    versions, targets = {}, []
    for name, package in then.packages.items():
        for needed in package["dependencies"]:
            if needed["name"] not in then.packages:
                versions[needed["name"]] = needed["req"]
                default = ["default"] if needed["uses_default_features"] else []
                features.setdefault(needed["name"], set()).update(needed["features"], default)
        for target in package["targets"]:
            [kind], title = target["kind"], f"{name}/{target['name']}"
            if kind in ("test", "example") and title not in release["private-tests"]:
                targets += [f"[[{kind}]]", f'name = "{title.replace("/", "-")}"']
                targets += [f"path = {json.dumps(target['src_path'])}"]
    # The tests ask for their own crate's features, so this crate has them all.
    own = sorted({f for p in then.packages.values() for f in p["features"]} - {"default"})
    lines = ["[workspace]", "[package]", 'name = "users"', 'edition = "2024"']
    lines += ["[profile.dev]", 'debug = "line-tables-only"', "[lints.rust]", 'warnings = "allow"']
    lines += ["[features]", f"default = {own}", *(f"{feature} = []" for feature in own)]
    for name, version in versions.items():
        lines += [f"[dependencies.{name}]", f'version = "{version}"']
        lines += [f"default-features = {json.dumps('default' in features[name])}"]
        lines += [f"features = {sorted(features[name] - {'default'})}"]
    for name, package in then.packages.items():
        folder = Path(now.packages[name]["manifest_path"]).parent
        lines += [f"[dependencies.{name}]", f"path = {json.dumps(str(folder))}"]
        lines += [f"features = {sorted(package['features'])}"]
    return "\n".join(lines + targets) + "\n"


def check_programs(release: Json, source: Path, then: Workspace, now: Workspace) -> None:
    """Runs the release's doctests, and compiles its examples and tests, on today's libraries.

    The tests are not run: they also pin messages and costs, which may change.
    """
    pages = {
        str(page.relative_to(source)): text
        for page in sorted(source.rglob("*.md"))
        if "```rust" in (text := page.read_text())
    }
    comments = {
        place: text
        for document in then.documents.values()
        for place, text in public_api.examples(document).items()
        if not any(text.strip() == page.strip() for page in pages.values())
    }
    users = source / "users"
    (users / "src").mkdir(parents=True)
    (users / "Cargo.toml").write_text(users_manifest(release, then, now))
    shutil.copy(ROOT / "Cargo.lock", users)
    modules = [
        f'#[doc = r########"{text}"########]\nmod {re.sub("[^A-Za-z0-9]", "_", place)} {{}}\n'
        for place, text in (pages | comments).items()
    ]
    (users / "src" / "lib.rs").write_text("".join(modules))
    run("cargo", "check", "--quiet", "--tests", "--examples", cwd=users)
    print(run("cargo", "test", "--quiet", "--doc", cwd=users))


def check_cases(release: Json, source: Path) -> list[str]:
    cases = source / "conformance" / "cases"
    command = ["vo-conformance", "--json", "--cases", str(cases), "--", "vo", "serve"]
    done = subprocess.run(command, stdout=subprocess.PIPE)
    if done.returncode not in (0, 1):
        return ["the released conformance cases could not be run"]
    report = json.loads(done.stdout)
    differences = {failure["name"]: failure["difference"] for failure in report["failures"]}
    differences |= dict.fromkeys(report["unsupported"], "is unsupported")
    print(f"{sum(report['total'].values())} cases, of which {len(differences)} differ")
    return unexplained(differences, release["corrected-cases"])


def check_examples(source: Path) -> list[str]:
    rules = sorted(source.glob("examples/*/rule.*"))
    faults = [] if rules else ["the release has no examples/*/rule.*"]
    for rule in rules:
        [records] = rule.parent.glob("input.*")
        run("vo", "check", rule)
        if run("vo", "run", rule, records) != (rule.parent / "expected.jsonl").read_text():
            faults.append(f"{rule.relative_to(source)}: its output has changed")
    serve = source / "examples" / "serve"
    if run(sys.executable, serve / "client.py") != (serve / "expected.txt").read_text():
        faults.append("examples/serve/client.py: its output has changed")
    print(f"{len(rules)} stored rules, and a client of the protocol")
    return faults


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "part",
        choices=["api", "results"],
        help="the libraries' API, or the results of the `vo` and `vo-conformance` on the PATH",
    )
    part = parser.parse_args().part
    for release in tomllib.loads((HERE / "releases.toml").read_text())["release"]:
        print(f"-- Release {release['commit']}", flush=True)
        source = unpack(release["commit"])
        if part == "results":
            faults = check_cases(release, source) + check_examples(source)
        else:
            # In one build folder, Cargo would take the release's crates for today's.
            then = Workspace(source, source.with_suffix(".build"), release["libraries"])
            now = Workspace(ROOT, TARGET, release["libraries"])
            faults = check_declarations(release, then, now)
            if not faults:
                check_programs(release, source, then, now)
        if faults:
            sys.exit("\n".join(faults))


if __name__ == "__main__":
    main()
