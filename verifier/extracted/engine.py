"""Having the extracted checker judge a certificate's bytes. Nothing here reads what they say."""

import re
from dataclasses import dataclass
from enum import IntEnum
from pathlib import Path
from tempfile import TemporaryDirectory

from matchproof.market.formats.files import FilePath, read_bytes
from matchproof.market.progress import announce
from matchproof.verifier.extracted import building, running
from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.sat.ending import ending_tidily


class Status(IntEnum):
    """The checker's exit status. Its first line is the name, in lower case."""

    VERIFIED = 0
    FALSE = 1
    MALFORMED = 2
    UNDECIDED = 3


@dataclass(frozen=True)
class Judgement:
    """`claim` is in the checker's own words. It is None if the file is malformed, or was not read to its end."""

    status: Status
    claim: str | None
    problems: list[str]
    minimal: bool


_CLAIM, _PROBLEMS = r"claim: .+\n", r"(problem: .+\n)+"
_ANSWERS = {
    Status.VERIFIED: rf"verified\n{_CLAIM}(minimal\n)?",
    Status.FALSE: rf"false\n{_CLAIM}{_PROBLEMS}",
    Status.MALFORMED: rf"malformed\n{_PROBLEMS}",
    Status.UNDECIDED: rf"undecided\n({_CLAIM})?{_PROBLEMS}",
}


def judge(certificate: FilePath | bytes, deadline: Deadline) -> Judgement:
    """The checker's answer. Where it gives none, as when it cannot be built or time runs out, this raises."""
    data = certificate if isinstance(certificate, bytes) else read_bytes(certificate)
    with ending_tidily(), TemporaryDirectory(prefix="matchproof-") as path:
        program = building.built(Path(path), deadline)
        announce("running the proved checker")
        return judgement_of(*running.run(program, ["-"], Path(path), deadline, data))


def judgement_of(code: int, printed: str) -> Judgement:
    """A status counts only with the words that go with it, since a crash has a status too."""
    if code not in _ANSWERS or not re.fullmatch(_ANSWERS[Status(code)], printed):
        raise running.stopped("the proved checker", code, printed)
    claim = re.search(r"^claim: (.+)", printed, re.MULTILINE)
    problems = re.findall(r"^problem: (.+)", printed, re.MULTILINE)
    return Judgement(Status(code), claim[1] if claim else None, problems, printed.endswith("\nminimal\n"))
