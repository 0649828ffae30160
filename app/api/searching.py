"""`search`: Z3 ranges over every profile of receivers' lists."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field, replace
from functools import cached_property
from pathlib import Path

from matchproof.api import profiles
from matchproof.api.common import Data, MarketLike, Result, assuming, deadline_in, require_count
from matchproof.api.loading import market_of, target_of
from matchproof.api.manipulating import coalition_in
from matchproof.market.claims import Lying
from matchproof.market.errors import InputError, UndecidedError, located
from matchproof.market.formats.files import FilePath
from matchproof.market.model import Market, Matching
from matchproof.market.names import Name
from matchproof.market.profile import Profile
from matchproof.market.progress import announce
from matchproof.verifier.evidence.statements import SearchStatement
from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.sat.isolation import isolated
from matchproof.verifier.search.demands import Demands, Quota, pattern_quotas
from matchproof.verifier.search.liars import LiarSearcher
from matchproof.verifier.search.searcher import ASSUMES, Searcher


@dataclass(frozen=True)
class SearchResult(Result):
    """If `undecided` gives a reason, `found` and `minimum` are None and only the bounds are known.

    No profile within the limits asked for has a total below `lower_bound`, and a rechecked one has
    `upper_bound`.
    """

    level: str
    assumes: str
    found: bool | None
    minimum: int | None
    lower_bound: int
    upper_bound: int | None
    undecided: str | None
    _market: Market = field(repr=False)
    _target: Matching = field(repr=False)
    _best: Profile | None = field(repr=False)
    _also_shown = ("blacklists",)

    @cached_property
    def blacklists(self) -> dict[Name, list[Name]] | None:
        """The nonempty blacklists of the best profile found."""
        return None if self._best is None else profiles.named_blacklists(self._market, self._best)

    @cached_property
    def lists(self) -> dict[Name, list[Name]] | None:
        return None if self._best is None else profiles.named_lists(self._market, self._best)

    @cached_property
    def liars(self) -> list[Name] | None:
        """The receivers whose lists in the best profile found are not their true ones, if the market has those."""
        if self._best is None or self._market.receiver_lists is None:
            return None
        rows = zip(
            self._market.receivers.names, self._best.heads.tolist(), self._market.receiver_lists.tolist(), strict=True
        )
        return [name for name, report, truth in rows if report != truth]

    def save_lists(self, path: FilePath) -> None:
        """Write a complete market, with the best lists found and the target, that `check` reads."""
        if self._best is None:
            raise InputError("the search found no lists to save")
        profiles.save_lists(self._market, self._target, self._best, path)


class SearchInterrupt(KeyboardInterrupt):
    """Ctrl-C, which still stops a caller's loop, with the bounds reached so far as `result`."""

    def __init__(self, result: SearchResult) -> None:
        self.result = result


def search(
    market: MarketLike,
    target: Data | None = None,
    *,
    receivers: Data | int | None = None,
    capacities: Data | None = None,
    level: str = "run",
    at_most: int | None = None,
    max_blacklists: int | None = None,
    max_longest: int | None = None,
    pattern: Sequence[int] | None = None,
    timeout: float | None = None,
    max_memory: int = 4096,
    emit: FilePath | None = None,
    coalition: Iterable[Name] | None = None,
    max_liars: int | None = None,
) -> SearchResult:
    """The least blacklist total that forces `target`, or with `at_most` whether that total is enough.

    `max_blacklists`, `max_longest` and `pattern` (sizes that the blacklists may not exceed, one each) narrow
    the search. `max_memory` is in megabytes.

    With `coalition` or `max_liars` it is a second opinion on `manipulate`. Only those receivers, and that many, may
    depart from their true lists, deferred acceptance must end in the target, and the total counts those dropped.

    >>> search({"a": ["Y", "X"], "b": ["X", "Y"]}, {"a": "X", "b": "Y"}, at_most=0).found
    False
    """
    if level not in ASSUMES:
        raise InputError(f"the level must be run or definition, not {level!r}")
    deadline = deadline_in(timeout)
    require_count(max_memory, "--max-memory", 1)
    for what, bound in (("--at-most", at_most), ("--max-blacklists", max_blacklists), ("--max-longest", max_longest)):
        require_count(0 if bound is None else bound, what)
    require_count(max_liars or 0, "--max-liars")
    for size in pattern or ():
        require_count(size, "each size in --pattern")
    quotas = () if pattern is None else pattern_quotas([int(size) for size in pattern])
    quotas += () if max_blacklists is None else (Quota(1, int(max_blacklists)),)
    quotas += () if max_longest is None else (Quota(int(max_longest) + 1, 0),)
    loaded = market_of(market, receivers, capacities, target)
    matching = target_of(loaded)
    lying = None if coalition is None and max_liars is None else Lying(coalition_in(loaded, coalition))
    if lying and (level != "run" or quotas or emit is not None):
        raise InputError(
            "a search for liars is at the run level, with --at-most as its only other bound and no --emit; "
            "manipulate -o writes a certificate of either answer"
        )
    if emit is not None:
        from matchproof.verifier.evidence import export

        export.require_evidence_folder(Path(emit))

    question = SearchStatement(
        loaded, matching, level, quotas, None if at_most is None else int(at_most), None, None, []
    )
    result = assuming(SearchResult(level, ASSUMES[level], None, None, 0, None, None, loaded, matching, None), loaded)
    files: dict[str, str] = {}
    announce("searching all profiles")
    try:
        with (
            located(loaded.source),
            closing(isolated(_work, (question, emit is not None, lying, max_liars), deadline, max_memory)) as news,
        ):
            for floor, ceiling, best, files in news:  # noqa: B007
                result = replace(result, lower_bound=floor, upper_bound=ceiling, _best=best)
                announce(f"searching all profiles: the least total is from {floor} to {result.upper_bound}")
    except UndecidedError as error:
        return replace(result, undecided=str(error))
    except KeyboardInterrupt:
        raise SearchInterrupt(replace(result, undecided="interrupted")) from None
    if emit is not None:
        export.write_evidence(files, Path(emit))
    return replace(result, found=result._best is not None, minimum=result.upper_bound if at_most is None else None)


def _work(
    question: SearchStatement, emit: bool, lying: Lying | None, max_liars: int | None
) -> Iterator[tuple[int, int | None, Profile | None, dict[str, str]]]:
    """After each step: bounds on the least total, the best profile so far, and at last any evidence."""
    searcher = (
        LiarSearcher(question.market, question.target, lying, max_liars, Deadline())
        if lying
        else Searcher(question.market, question.target, question.level, Demands(question.quotas), Deadline())
    )
    if question.at_most is None:
        steps: Iterable[tuple[int, Profile | None]] = searcher.narrow()
    else:
        found = searcher.find(question.at_most)
        steps = [(question.at_most + 1 if found is None else 0, found)]
    floor, ceiling, best = 0, None, None
    for floor, best in steps:
        yield floor, (ceiling := None if best is None else searcher.cost(best)), best, {}
    if emit and isinstance(searcher, Searcher):
        from matchproof.verifier.evidence.export import evidence_files

        minimum, lists = ceiling if question.at_most is None else None, None if best is None else best.heads
        ladder = searcher.ladder
        yield (
            floor,
            ceiling,
            best,
            evidence_files(replace(question, minimum=minimum, lists=lists, rivals=searcher.rivals, ladder=ladder)),
        )
