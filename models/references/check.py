"""Make the reference values of the bundled models again, without Ecotone, and compare them.

    pip install -r models/references/requirements.txt
    python3 models/references/check.py                            # every model
    python3 models/references/check.py cronin2024/hump seno1991   # a model, and a folder

Each line gives the verdict, the place, the model's literal, the value made here and their relative difference. The
difference may be as large as the statement's own `within`, or else 1e-6. The exit status is 1 if a value differs, if
a computed literal has no reference, or if a reference has lost its literal. `literals.py` says which numbers count.

To cover a new model, write a function in the module of its folder under `cases/` and enter it in that module's
`CASES`. It states the model's equations and parameters afresh, solves them with `methods/`, and yields one `Reference`
for each statement that holds computed literals. It never sees those literals.
"""

import argparse
import sys
import time
from collections import Counter
from collections.abc import Iterator
from enum import StrEnum
from pathlib import Path

from cases import CASES
from literals import Claim, claims
from reference import MODELS, Reference


class Verdict(StrEnum):
    AGREES = "ok"
    DIFFERS = "DIFFERS"
    UNCOVERED = "UNCOVERED"
    STALE = "STALE"
    FAILED = "FAILED"


Finding = tuple[Verdict, str]


def compare(model: str, claim: Claim, reference: Reference | None) -> Iterator[Finding]:
    place = f"{model}.eco:{claim.line}"
    if reference is None:
        yield Verdict.UNCOVERED, f"{place} has no reference: {claim.text}"
    elif len(reference.values) != len(claim.literals):
        yield Verdict.DIFFERS, f"{place} has the literals {claim.literals}, but the reference is {reference.values}"
    else:
        for literal, value in zip(claim.literals, reference.values, strict=True):
            difference = abs(value - literal) / (abs(literal) or 1)
            verdict = Verdict.AGREES if difference <= claim.within else Verdict.DIFFERS
            yield verdict, f"{place:<42}{literal:>15.12g}{value:>19.12g}  {difference:.1e} of {claim.within:.0e}"


def check(model: str) -> Iterator[Finding]:
    """Pair each claim of a model with the first unused reference that quotes it."""
    path = MODELS / f"{model}.eco"
    if not path.exists():
        yield Verdict.STALE, f"{model}.eco has references, but does not exist"
        return
    try:
        unused = list(CASES[model]()) if model in CASES else []
    except (ArithmeticError, RuntimeError, ValueError) as error:
        yield Verdict.FAILED, f"{model}.eco: {error}"
        return
    for claim in claims(path.read_text(encoding="utf-8")):
        reference = next((each for each in unused if each.quote in claim.text), None)
        if reference is not None:
            unused.remove(reference)
        yield from compare(model, claim, reference)
    for reference in unused:
        yield Verdict.STALE, f"{model}.eco has no computed literal in a statement with `{reference.quote}`"


def chosen_models() -> list[str]:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("names", nargs="*", metavar="MODEL", help="a bundled model, or a folder of them")
    names = [name.removesuffix(".eco") for name in parser.parse_args().names]
    bundled = {path.relative_to(MODELS).with_suffix("").as_posix() for path in MODELS.rglob("*.eco")}
    known = bundled | CASES.keys()
    chosen: set[str] = set()
    for name in names:
        matches = {model for model in known if Path(model).is_relative_to(name)}
        if not matches:
            parser.error(f"no bundled model or folder is called {name}")
        chosen |= matches
    return sorted(chosen or known)


def main() -> int:
    started = time.perf_counter()
    tally: Counter[Verdict] = Counter()
    for model in chosen_models():
        for verdict, message in check(model):
            tally[verdict] += 1
            print(f"{verdict:<10}{message}", flush=True)
    agreed = tally[Verdict.AGREES]
    faults = tally.total() - agreed
    print(f"Values that agree: {agreed}. Faults: {faults}. Time: {time.perf_counter() - started:.0f} s.")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
