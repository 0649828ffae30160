"""What `replay`, `unpack` and `theorems` found."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence

from matchproof.market.wording import SHOWN, counted, some
from matchproof.words.common import Facts

UNACCOUNTED = "it looks like evidence, but no claim, lemma or sweep in its folder accounts for it"
DAMAGED = "it may be evidence, but is damaged or wrapped in something else; mend it, or move it out of the folder"
NOT_REPLAYED = "the results of a challenge are no evidence, and cannot be replayed; move them out of the folder"
NO_THEORY = "the Coq theory is missing"
_RUNG = re.compile(r"rung_\d+(?=\.[\w.]+$)")


def replayed(result: Facts) -> Iterator[str]:
    lines: Counter[tuple[str, ...]] = Counter()
    for finding in result["findings"]:
        status, subject, checker, detail = (finding[key] for key in ("status", "subject", "checker", "detail"))
        if (status, checker) == ("passed", "rebuild"):
            continue
        if status != "failed" and _RUNG.search(subject):  # A ladder has some hundreds.
            subject, detail = _RUNG.sub("rung_*", subject), "" if status == "passed" else detail
        lines[status, subject, checker, detail] += 1
    for (status, subject, checker, detail), count in lines.items():
        many = counted(count, "file") if count > 1 or not detail else ""
        yield f"{status}: {subject} ({checker}): {': '.join(filter(None, (many, detail)))}"
    if result["other_files"]:
        yield f"Not evidence, so not read: {some(result['other_files'])}."
    counts = Counter(finding["status"] for finding in result["findings"])
    verdict = {True: "Rechecked in part", False: "Rejected", None: "Undecided"}[result["passed"]]
    tally = f"{counts['passed']} passed, {counts['failed']} failed, {counts['not checked']} not checked"
    yield f"{'Verified' if result['verified'] else verdict}: {tally}."
    if result["taken_on_trust"]:
        yield f"Taken on trust: {result['taken_on_trust']:,} tasks of a sweep, which replay --full reruns."


def unpacked(count: int, folder: str) -> str:
    return f"Wrote {count:,} files under {folder}. Nothing was checked; replay does that."


def swept(refuted: bool, undecided: Sequence[Facts], counterexample: str | None) -> Iterator[str]:
    if refuted:
        yield "Proposition 8 is expected to fail as stated; --json gives the counterexamples found."
    yield from (f"Undecided: {entry['task']}: {entry['reason']}" for entry in undecided[:SHOWN])
    if counterexample:
        yield f"A statement failed. Its counterexample is in {counterexample}."
