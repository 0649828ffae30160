"""Reading one market: draft its reading, propose what is open, apply it, and ask whatever is in doubt."""

import os
from collections.abc import Callable, Iterator, Mapping
from dataclasses import replace
from typing import Any, TypeVar

from matchproof.market.errors import InputError, notify
from matchproof.market.lists import Ints
from matchproof.market.model import NOBODY, Market
from matchproof.reading import arrays
from matchproof.reading.documents import Documents, entries_in, names_in
from matchproof.reading.doubts import Doubt, Inquiry, MendableError, Question, Sequel
from matchproof.reading.drafting import Draft, is_reading_file
from matchproof.reading.lotteries import lottery_section
from matchproof.reading.markets import build_market
from matchproof.reading.matchings import read_matching, read_partners
from matchproof.reading.options import PARTS, SIDES, ReadOptions
from matchproof.reading.sections import Section, Sections
from matchproof.reading.sequels import with_sequels
from matchproof.reading.sources import Files
from matchproof.reading.stated import Reading, columns_in, explaining
from matchproof.reading.stated.applying import Applied
from matchproof.reading.stated.body import Body
from matchproof.reading.stated.pairs import pairs_of
from matchproof.reading.stated.relations import Roster
from matchproof.reading.stated.toml_file import reading_text

Built = TypeVar("Built")
Build = Callable[["Reader", Sections, ReadOptions], Built]

_OPENING = "How matchproof reads these files. Give this file as the MARKET of any command, and edit it freely."


class Reader:
    """`needed_for` names a command that needs the receivers' lists, so that their lack is asked about too."""

    def __init__(self, options: ReadOptions, needed_for: str | None = None) -> None:
        self.options, self._needed_for = options, needed_for
        self.reading: Reading | None = None  # once it is whole, even if the market is then refused
        self.applied: Applied | None = None
        self._files, self._inquiry = Files(), Inquiry(options.accept)

    def market(self, source: Any, receivers: Any = None, capacities: Any = None, target: Any = None) -> Market:
        def build(reader: Reader, sections: Sections, options: ReadOptions) -> Market:
            market = build_market(sections, options, _origin(source))
            pairs = reader._pairs(market) or sections.get("matching")
            return reader._assuming(market if pairs is None else market.with_matching(read_matching(pairs, market)))

        return self._read(source, {"receivers": receivers, "capacities": capacities, "target": target}, build)

    def tied_market(self, source: Any, receivers: Any, capacities: Any, target: Any) -> tuple[Market, Ints | None]:
        """The market with any ties left in it, and the published partners if there are any, however wrong."""

        def build(reader: Reader, sections: Sections, options: ReadOptions) -> tuple[Market, Ints | None]:
            market = build_market(sections, options, _origin(source), keep_ties=True)
            pairs = reader._pairs(market) or sections.get("matching")
            partners = None if pairs is None else read_partners(pairs, market)
            return reader._assuming(market), partners

        return self._read(source, {"receivers": receivers, "capacities": capacities, "target": target}, build)

    def partners(self, target: Any, market: Market, checked: bool) -> tuple[Market, Ints]:
        """A target for a market that is loaded already, and that market with whatever this assumes."""

        def build(reader: Reader, *_: object) -> tuple[Market, Ints]:
            pairs = reader._pairs(market)
            assert pairs is not None
            return reader._assuming(market), (read_matching if checked else read_partners)(pairs, market)

        return self._read(None, {"target": target}, build, market)

    @property
    def optimal_for(self) -> str | None:
        """The side whose best stable matching is to be the target, if one's is."""
        side: str | None = (self.reading or {}).get("target", {}).get("optimal_for")
        return side

    @property
    def lottery_origin(self) -> str | None:
        origin: str | None = (self.reading or {}).get("lottery", {}).get("file")
        return origin

    def _read(self, source: Any, apart: Mapping[str, Any], build: Build[Built], loaded: Market | None = None) -> Built:
        def attempt(accepted: tuple[str, ...]) -> Sequel:
            other = Reader(replace(self.options, accept=accepted, heeded=set()), self._needed_for)
            other._files = self._files
            ending = other._attempt(Draft(self._files, other.options, other._inquiry, source, apart), build, loaded)
            return Sequel(other._inquiry.doubts, str(ending) if isinstance(ending, InputError) else None)

        draft, inquiry = Draft(self._files, self.options, self._inquiry, source, apart), self._inquiry
        ending = self._attempt(draft, build, loaded)
        if inquiry.doubts:
            self.applied, obstacle = None, str(ending) if isinstance(ending, InputError) else None
            codes = tuple(dict.fromkeys([*inquiry.answered, *(doubt.codes[0] for doubt in inquiry.doubts)]))
            doubts = with_sequels(inquiry.doubts, codes, attempt, self._files.cells_read)
            tossed = {doubt.codes[0] for doubt in doubts if doubt.even}
            raise Question(doubts, self.text(), ",".join(code for code in codes if code not in tossed), obstacle)
        if isinstance(ending, InputError):
            raise ending
        self._note(is_reading_file(source) and set(draft.open_parts) <= {"target"})
        return ending

    def _attempt(self, draft: Draft, build: Build[Built], loaded: Market | None) -> Built | InputError:
        """What is built, or the error that is met, with the likeliest answer to each doubt that is not answered."""
        self._documents = Documents(self._files, draft.reading, draft.open_parts, self.options)
        obstacle: InputError | None = None
        ordered = self.options.priorities and "priorities" not in draft.reading
        if draft.open_parts or ordered or self.options.lottery is not None:
            try:
                self._propose(draft, loaded)
            except InputError as error:
                obstacle = error  # Another answer to a doubt may remove it.
        self.reading = draft.reading
        while not obstacle:
            try:
                built = build(self, *self._apply(draft.reading))
                self._inquiry.reopen(None)
                return built
            except MendableError as error:
                obstacle = None if draft.open_parts and self._mended(draft.reading, error) else error
            except InputError as error:
                obstacle = error
        self._inquiry.reopen(obstacle)
        return obstacle

    def _mended(self, reading: Reading, error: MendableError) -> bool:
        """Make the error a doubt, and put its answer in the reading."""
        if reading.get("priorities") == "tied" and "break-ties" in error.advice:
            return False
        block, key, _ = error.candidates[0].value
        doubt = Doubt("", error.place, error.problem, error.candidates, key if block is None else "", error.even)
        if not (answer := self._inquiry.answer(doubt)):
            return False
        block, key, value = answer
        (reading if block is None else block)[key] = value
        return True

    def _propose(self, draft: Draft, loaded: Market | None) -> None:
        from matchproof.reading.guessing.known import Known
        from matchproof.reading.guessing.proposing import Given, Proposal

        stated, given = Applied(self._files, draft.reading, self._documents.sections), Given()
        stated.read_lists_and_seats()
        for key, section in [*stated.sections.items(), ("target", self._documents.target)]:
            if section and key in (*PARTS, "matching"):
                given.names[key], entries = set(names_in(section)), entries_in(section)
                given.mentioned |= given.names[key] | entries
                given.listed[key] = entries
        for side, roster in stated.rosters.items():
            given.names.get(side, set()).update(roster.ids)
        given.seats_declare = "capacities" in stated.sections and stated.sections["capacities"].declares
        proposal = Proposal(self._files, draft.reading, draft.open_parts, given, self.options, self._inquiry)
        proposal.lists_and_seats()
        proposal.seats_in_names()
        receivers = self._documents.sections.get("receivers")
        listing = (receivers and not isinstance(receivers.data, list | tuple | range)) or self._documents.waits
        blocks = draft.reading.get("receivers", {})
        listing = listing or isinstance(blocks, list) or blocks.keys() & {"choices", "whom", "across", "order"}
        proposal.priorities(self._needed_for, lacking=not listing and "priorities" not in draft.reading)
        proposal.target(
            (Known(map(str, loaded.proposers.names)), Known(map(str, loaded.receivers.names))) if loaded else None
        )
        if self.options.lottery is not None:
            proposal.lottery()

    def _apply(self, reading: Reading) -> tuple[Sections, ReadOptions]:
        self.applied = None
        applied = Applied(self._files, reading, self._documents.sections)
        applied.read_lists_and_seats()
        self.applied = applied
        self._documents.complete(applied.sections)
        if "lottery" in reading:
            applied.sections["lottery"] = lottery_section(self._files, reading["lottery"])
        if "target" in reading:
            applied.sections.pop("matching", None)
        columns = ", then ".join(" or ".join(map(str, columns_in(key))) for key in applied.priority_keys())
        if columns and "priorities" in reading:
            raise InputError("the reading has both 'priorities' and an order for the receivers; keep one")
        given: dict[str, Any] = {key: reading.get(key) for key in ("break_ties", "repeats")}
        return applied.sections, replace(
            self.options, **given, seed=reading.get("seed", 0), priorities=reading.get("priorities") or columns or None
        )

    def _pairs(self, market: Market) -> Section | None:
        assert self.applied is not None
        for relation in self.applied.of("target"):
            sides = zip((market.proposers, market.receivers), self.applied.rosters.values(), strict=True)
            return pairs_of(relation, *(Roster(list(map(str, side.names)), roster.ids) for side, roster in sides))
        return self._documents.target and arrays.plain_vector(self._documents.target, NOBODY)

    def _assuming(self, market: Market) -> Market:
        assert self.applied is not None
        return market.assuming(
            [*(text for _, text in self._inquiry.assumed), *explaining.assumptions(self.applied, market)]
        )

    def _note(self, all_stated: bool) -> None:
        for relation in self.applied.relations if self.applied else ():
            for remark in explaining.remarks(relation):
                notify(remark)
        for statement in self.options.stated if all_stated else ():
            if statement not in self.options.heeded and statement.part in (None, *SIDES, "capacities"):
                raise InputError(f"{statement} cannot change what the reading states; edit the reading instead")
        if stale := [code for code in self.options.accept if code not in self._inquiry.answered]:
            notify(f"--accept {','.join(stale)} had no effect: it answers no doubt")
        for note in self.options.unheeded():
            notify(note)

    def text(self, folder: str = "") -> str:
        """The reading as a file to be saved in `folder`, with each doubt and assumption as a comment."""
        assert self.reading is not None
        comments: dict[str, list[str]] = {"": [_OPENING]}
        for part, text in self._inquiry.assumed:
            comments.setdefault(part if part in self.reading else "", []).append(f"Assumed: {text}")
        for doubt in self._inquiry.doubts:
            lines = [f"IN DOUBT: {doubt.place}: {doubt.question}"]
            lines += [
                f"  {'or' if k else 'taken'}: {candidate.meaning}" for k, candidate in enumerate(doubt.candidates)
            ]
            comments.setdefault(doubt.part if doubt.part in self.reading else "", []).extend(lines)
        tossed = [doubt.question for doubt in self._inquiry.doubts if doubt.even]
        return reading_text({"unanswered": tossed, **self.reading} if tossed else self.reading, comments, folder)

    def files(self) -> Iterator[str]:
        return self._files.paths()

    def summaries(self) -> list[str]:
        if not self.applied:
            return []
        lines = [explaining.summary(self.applied, relation) for relation in self.applied.relations]
        numbers = self.applied.sections.get("lottery")
        if (
            numbers
            and isinstance(numbers.data, Body)
            and all(r.body.table is not numbers.data.table for r in self.applied.relations)
        ):
            lines.append(explaining.lottery_summary(numbers.data))
        return lines + [doubt.ways_out() for doubt in self._inquiry.printed]

    def left_out(self) -> list[str]:
        notes = (
            [explaining.left_out_note(self.applied, relation) for relation in self.applied.relations]
            if self.applied
            else []
        )
        return list(dict.fromkeys(filter(None, notes)))

    def descriptions(self) -> list[dict[str, Any]]:
        return (
            [explaining.description(self.applied, relation) for relation in self.applied.relations]
            if self.applied
            else []
        )


def _origin(source: Any) -> str | None:
    return os.fspath(source) if isinstance(source, str | os.PathLike) else None
