"""What the files leave open. Doubts are gathered while the likeliest reading is made, and all are asked at once."""

import hashlib
from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Any

from matchproof.market.errors import InputError


@dataclass(frozen=True)
class Candidate:
    """One answer to a doubt. `option` states it on the command line, where one does."""

    meaning: str
    value: Any = None
    option: str = ""


@dataclass(frozen=True)
class Sequel:
    """What an answer other than the likeliest leads to: further doubts, and any error."""

    doubts: Sequence["Doubt"] = ()
    obstacle: str | None = None


@dataclass(frozen=True)
class Doubt:
    """The likeliest candidate is the first, unless all are `even`. `sequels` are by the codes of the others.

    A question that only gives an example of what it is about has that as its `topic`.
    """

    part: str
    place: str
    question: str
    candidates: Sequence[Candidate]
    topic: str = ""
    even: bool = False
    sequels: Mapping[str, Sequel] = field(default_factory=dict)

    def code(self, candidate: Candidate) -> str:
        """It accepts this answer to this question alone, so a script that passes it is still asked anything new."""
        text = "\n".join((self.part, self.topic or self.question, candidate.meaning))
        return hashlib.sha256(text.encode(errors="replace")).hexdigest()[:6]

    @property
    def codes(self) -> list[str]:
        return list(map(self.code, self.candidates))

    def ways_out(self) -> str:
        others = [f"{self.code(candidate)} if {candidate.meaning}" for candidate in self.candidates[1:]]
        return f"{self.place}: {self.question}; pass --accept {', or '.join(others)}"

    def lines(self, told: set[str], obstacle: str | None = None) -> Iterator[str]:
        """`told` gathers the codes that have been shown. The likeliest reading's `obstacle` is told elsewhere."""
        if told.issuperset(self.codes):
            yield f"{self.place}: {self.question} (as above: {' or '.join(self.codes)})"
            return
        yield f"{self.place}: {self.question}"
        told.update(self.codes)
        labels = ("either", "or") if self.even else ("likeliest", "otherwise")
        for number, (code, candidate) in enumerate(zip(self.codes, self.candidates, strict=True)):
            option = f"; or pass {candidate.option}" if candidate.option else ""
            yield f"  {code}  {labels[bool(number)]}: {candidate.meaning}{option}"
            sequel, indent = self.sequels.get(code, Sequel((), obstacle)), " " * (len(code) + 4)
            for first, *rest in (doubt.lines(told) for doubt in sequel.doubts):
                yield from (indent + line for line in (f"then also answer: {first}", *rest))
            if sequel.obstacle != obstacle:
                ending = f"this must be mended: {sequel.obstacle}" if sequel.obstacle else "the error below is not met"
                yield f"{indent}then {ending}"


class MendableError(InputError):
    """Bad input that a key of the reading could mend.

    Each candidate's value is a block, or None for the top of the reading, and then that key and its value.
    A later candidate with no value lets the error stand.
    """

    def __init__(
        self, place: str, problem: str, advice: str, candidates: Sequence[Candidate], even: bool = False
    ) -> None:
        super().__init__(f"{place}{': ' * bool(place)}{problem}; {advice}")
        self.even = even
        self.place, self.problem, self.advice, self.candidates = place, problem, advice, candidates

    def at(self, place: object) -> "MendableError":
        return MendableError(self.place or str(place), self.problem, self.advice, self.candidates, self.even)

    def __reduce__(self) -> Any:
        return InputError, (str(self),)


@dataclass
class Inquiry:
    """`assumed` is by part, and takes in each doubt whose answer was accepted."""

    accepted: Collection[str] = ()
    doubts: list[Doubt] = field(default_factory=list)
    assumed: list[tuple[str, str]] = field(default_factory=list)
    answered: list[str] = field(default_factory=list)
    presumed: list[Doubt] = field(default_factory=list)
    printed: list[Doubt] = field(default_factory=list)  # those of the presumed that stand with the verdict

    def take_in(self, other: "Inquiry") -> None:
        self.presumed += other.presumed
        self.printed += other.printed
        self.doubts += other.doubts
        self.assumed += other.assumed
        self.answered += other.answered

    def reopen(self, obstacle: InputError | None) -> None:
        """What was presumed is in doubt where the reading fails. What is printed joins any question that is asked."""
        self.doubts += [doubt for doubt in self.presumed if obstacle and str(obstacle).startswith(doubt.place)]
        self.doubts += [doubt for doubt in self.printed if self.doubts and doubt not in self.doubts]

    def ask(self, part: str, place: str, question: str, candidates: Sequence[Candidate]) -> Any:
        return self.answer(Doubt(part, place, question, candidates))

    def answer(self, doubt: Doubt) -> Any:
        """The value of the accepted candidate, or for now that of the likeliest."""
        chosen = {code: each for each in doubt.candidates[::-1] if (code := doubt.code(each)) in self.accepted}
        if len(chosen) > 1:
            raise InputError(f"{doubt.place}: {doubt.question}, and {' and '.join(chosen)} both answer that; pass one")
        for code, candidate in chosen.items():
            self.answered.append(code)
            self.assumed.append((doubt.part, f"{doubt.place}: {doubt.question}; as accepted, {candidate.meaning}"))
            return candidate.value
        self.doubts.append(doubt)
        return doubt.candidates[0].value

    def presume(self, doubt: Doubt, printed: bool = True) -> Any:
        """As `answer`, but the first candidate is taken, and it is asked about only by `reopen`."""
        open_before = len(self.doubts)
        value = self.answer(doubt)
        if len(self.doubts) > open_before:
            self.presumed.append(self.doubts.pop())
            if printed:
                self.printed.append(doubt)
                self.assumed.append(
                    (doubt.part, f"{doubt.place}: {doubt.candidates[0].meaning}, although {doubt.question}")
                )
        return value


class Question(InputError):
    """The reading is not settled. `proposed` is the text of the likeliest, and passing `accept` takes it.

    `obstacle` is an error that even the likeliest reading would meet.
    """

    def __init__(self, doubts: Sequence[Doubt], proposed: str, accept: str, obstacle: str | None) -> None:
        self.doubts, self.proposed, self.accept, self.obstacle = doubts, proposed, accept, obstacle
        self.is_acceptable = not (obstacle or any(doubt.even for doubt in doubts))
        advice = [f"To accept it, pass accept={accept!r} to load or audit."] * self.is_acceptable
        super().__init__("\n".join([*self.lines(), *advice]))

    def lines(self) -> Iterator[str]:
        count, told = len(self.doubts), set[str]()
        yield f"{count} {'thing is' if count == 1 else 'things are'} in doubt, so nothing was read."
        for doubt in self.doubts:
            yield from doubt.lines(told, self.obstacle)
        yield "The likeliest reading is this:"
        yield from (f"  {line}" for line in self.proposed.split("\n") if line and not line.startswith("#"))
        if self.obstacle:
            yield f"Even so, this must be mended first: {self.obstacle}"
        elif not self.is_acceptable:
            rest = f", with {self.accept} for the likeliest answers to the rest" * bool(self.accept)
            yield f"No answer is likelier where they start with 'either'. Give your codes to --accept{rest}."

    def at(self, place: object) -> "Question":
        return self

    def __reduce__(self) -> Any:
        return InputError, (str(self),)
