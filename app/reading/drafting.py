"""The reading before any guess: which file holds which part, and what the options say of the whole market."""

import os
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from matchproof.market.errors import InputError
from matchproof.reading import vocabulary
from matchproof.reading.doubts import Inquiry
from matchproof.reading.guessing.halves import halves
from matchproof.reading.guessing.titles import Sheets
from matchproof.reading.options import PARTS, PRIORITY_RULES, ReadOptions, Told
from matchproof.reading.sources import Files, Source
from matchproof.reading.stated import Block, Reading, blocks_of, is_stated
from matchproof.reading.stated.toml_file import load_reading
from matchproof.reading.tables import typed, whole_market
from matchproof.reading.text import EncodingError

EXTREMES = {"proposer-optimal": "proposers", "receiver-optimal": "receivers"}


def is_reading_file(source: object) -> bool:
    return isinstance(source, str | os.PathLike) and os.fspath(source).lower().endswith(".toml")


class Draft:
    """`open_parts` are those that are tables, and for which a reading has yet to be proposed."""

    def __init__(
        self, files: Files, options: ReadOptions, inquiry: Inquiry, source: Any, apart: Mapping[str, Any]
    ) -> None:
        self._files, self._options, self._inquiry, self._apart = files, options, inquiry, apart
        self.reading: Reading = {}
        self.open_parts: list[str] = []
        if is_reading_file(source):
            self.reading = load_reading(os.fspath(source))
            self.reading.pop("version", None)
            self._require_stated(source)
        elif source is not None:
            self._add_main(source, whole=apart.get("receivers") is None)
        for part, given in apart.items():
            if given is not None and part in self.reading and part != "target" and not is_reading_file(source):
                raise InputError(
                    f"{files.name(given, part)}: the {part} are given here and also in {self.reading[part]['file']}"
                )
            if given is not None:
                self._add(part, given)
        self._split_in_two()
        self._apply_options()

    def _require_stated(self, path: Any) -> None:
        """A reading that has been saved must mean the same in every release, so nothing in it is guessed."""
        for part in ("market", *PARTS):
            for block in blocks_of(self.reading, part):
                if "file" in block and not is_stated(block) and self._needs_columns(block):
                    keys = (
                        "use [proposers] and name its columns"
                        if part == "market"
                        else "name its columns, with 'who' and the rest"
                    )
                    raise InputError(
                        f"{path}, in [{part}]: {block['file']} is a table, so {keys}; "
                        "convert --save-reading proposes them"
                    )

    def _needs_columns(self, block: Block) -> bool:
        source = self._files.open(block, whole=True)
        if source.form != "table" and "sheet" not in block:
            return False
        return (bool(source.titles) and len(self._files.titles(block)) != 1) or whole_market.header_of(
            self._files.table(block)
        ) is None

    def _block(self, source: Any, part: str, form: str | None = None) -> Block:
        block = self._files.block(source, part)
        if form and "sheet" not in block and not self._files.is_data(block["file"]):
            self._options.heeded.add("format")
            block["format"] = form
        told = Told(self._options, part)
        if (
            told.peek("encoding")
            and not self._files.is_data(block["file"])
            and not block["file"].lower().endswith(".xlsx")
        ):
            block["encoding"] = told.take("encoding")
        return block

    def _open(self, block: Block, part: str, whole: bool = False) -> Source:
        try:
            return self._files.open(block, whole)
        except EncodingError as error:
            if not error.candidates:
                raise
            told = Told(self._options, part, alone=False)
            answers = [replace(answer, option=told.advice("encoding", answer.value)) for answer in error.candidates]
            same = [b for part in PARTS for b in blocks_of(self.reading, part) if b.get("file") == block["file"]]
            known = next((each["encoding"] for each in same if "encoding" in each), None)
            block["encoding"] = known or self._inquiry.ask(part, error.place, error.problem, answers)
            return self._files.open(block, whole)

    def _add_main(self, source: Any, whole: bool) -> None:
        tables = (
            {k: v for k, v in source.items() if typed.is_frame(v) or typed.is_records(v)}
            if isinstance(source, Mapping)
            else {}
        )
        if tables and source.keys() <= vocabulary.SECTION_KEYS.keys():
            for key, data in source.items():
                self._add(vocabulary.part_of_key(key) or "", data)
            return
        block = self._block(source, "proposers", self._options.format)
        opened = self._open(block, "proposers", whole)
        if opened.titles and "sheet" not in block:
            self._add_sheets(block)
        else:
            self._put("proposers" if self._needs_columns(block) else "market", block)

    def _split_in_two(self) -> None:
        """The proposers' table may hold the receivers' too, unless they have another."""
        told = Told(self._options, "proposers")
        if "proposers" in self.open_parts and told.peek("lists-run") != "down":
            main = self.reading["proposers"]
            table, hers = self._files.table(main), self.reading.get("receivers")
            if not hers or ("receivers" in self.open_parts and self._files.table(hers) is table):
                for side, half in halves(table, main, told, self._inquiry).items():
                    self._put(side, half)

    def _add_sheets(self, block: Block) -> None:
        sheets, files = Sheets(self._files, block, self._inquiry), self._files
        found = sheets.parts()
        main = found["proposers"]
        if len(found) == 1 and "sheet" in main and not self._needs_columns(main):
            found = {"market": main}
        named = [*self._apart.values(), self._options.lottery, self._options.priorities]
        used = [files.block(name, "") for name in named if isinstance(name, str | os.PathLike)]
        lacking = [part for part in ("receivers", "capacities") if part not in found and self._apart.get(part) is None]
        taken = [each["sheet"] for each in used if "sheet" in each]
        found |= sheets.others(main, taken, lacking * ("proposers" in found))
        for part, sheet in found.items():
            self._put(part, sheet)

    def _add(self, part: str, source: Any) -> None:
        if part == "target" and isinstance(source, str) and source in EXTREMES:
            return self._put(part, {"optimal_for": EXTREMES[source]})
        if is_reading_file(source):
            raise InputError(f"{source}: a reading is a whole market, so give it as MARKET")
        block = self._block(source, part)
        if self._open(block, part).titles and "sheet" not in block:
            sheets = Sheets(self._files, block, self._inquiry)
            unseated = part == "receivers" and self._apart.get("capacities") is None
            block = sheets.holding(part)
            seats = sheets.titled("capacities") if unseated and "capacities" not in self.reading else None
            if seats and seats != block:
                self._put("capacities", seats)
        return self._put(part, block)

    def _put(self, part: str, block: Block) -> None:
        self.reading[part] = block
        self.open_parts = [other for other in self.open_parts if other != part]
        if part != "market" and "file" in block and self._needs_columns(block):
            self.open_parts.append(part)

    def _apply_options(self) -> None:
        options, reading = self._options, self.reading
        rule = options.priorities if options.priorities in PRIORITY_RULES else None
        given = {"priorities": rule, "break_ties": options.break_ties, "seed": options.seed, "repeats": options.repeats}
        if options.priorities:
            reading.pop("priorities", None)
            for block in blocks_of(reading, "receivers"):
                block.pop("order", None) if block.keys().isdisjoint(("whom", "across", "choices")) else None
        reading.update({key: value for key, value in given.items() if value is not None})
        for block in blocks_of(reading, "capacities") if options.partial_capacities else ():
            block["partial"] = True
            options.heeded.add("partial-capacities")
        for part in PARTS:
            told = Told(options, part)
            for block in blocks_of(reading, part):
                if part != "target" and told.peek("repeated-answers") and (is_stated(block) or part in self.open_parts):
                    block["repeated"] = told.take("repeated-answers")
                if is_stated(block):
                    self._edit(block, told)

    def _edit(self, block: Block, told: Told) -> None:
        """What the options can change in a block that a file states."""
        if told.peek("decimal") and told.part != "target":
            block["decimal"] = told.take("decimal")
        for key in block["order"][:1] if isinstance(block.get("order"), list) else ():
            if values := told.take("values"):
                key["best"] = "lowest" if values == "ranks" else "highest"
            if self._options.keep_zero_scores and key.pop("zero", None):
                self._options.heeded.add("keep-zero-scores")
