"""A question about a reading, with the command that answers it."""

import shlex
import subprocess
import sys
from collections.abc import Sequence
from itertools import pairwise

from matchproof.reading.doubts import Doubt, Question
from matchproof.words.readings import how_to_answer


def asked(question: BaseException, arguments: Sequence[str]) -> tuple[dict[str, object], list[str]]:
    """Its JSON keys, and its lines for people."""
    assert isinstance(question, Question)
    earlier = [before == "--accept" or word.startswith("--accept") for before, word in pairwise(["", *arguments])]
    kept = [word for word, answers in zip(arguments, earlier, strict=True) if not answers]
    words = ["matchproof", *kept, "--accept", question.accept]
    joined = subprocess.list2cmdline(words) if sys.platform == "win32" else shlex.join(words)
    command = joined if question.is_acceptable else None
    first, *rest = lines = [*question.lines(), *how_to_answer(command)]
    data = {
        "error": "\n".join(lines),
        "proposed": question.proposed,
        "doubts": list(map(_as_data, question.doubts)),
        "accept": question.accept,
        "command": command,
    }
    return dict(data), [f"matchproof: error: {first}", *rest]


def _as_data(doubt: Doubt) -> dict[str, object]:
    candidates = []
    for code, candidate in zip(doubt.codes, doubt.candidates, strict=True):
        sequel = doubt.sequels.get(code)
        then = sequel and {"doubts": list(map(_as_data, sequel.doubts)), "error": sequel.obstacle}
        answer = {"meaning": candidate.meaning, "accept": code, "option": candidate.option or None}
        candidates.append({**answer, "then": then})
    return {"part": doubt.part or None, "place": doubt.place, "question": doubt.question, "candidates": candidates}
