"""Who got what, as a table and as an explanation for one participant."""

from matchproof.market.errors import InputError
from matchproof.market.formats.files import FilePath
from matchproof.market.names import Name, suggestion
from matchproof.market.profile import REFUSED
from matchproof.reading.result_tables import write_results
from matchproof.verifier.stability import lots
from matchproof.verifier.stability.ties import Standing
from matchproof.words import audits
from matchproof.words.common import provenance


def explanation(standing: Standing, name: Name) -> list[str]:
    """A name that both sides have means the proposer."""
    market = standing.tied.market
    if name not in market.proposers and name in market.receivers:
        w = market.receivers.number(name)
        return [
            audits.of_receiver(
                market, w, standing.loads[w], lots.last_priority(standing, w), lots.last_numbers(standing)[w]
            )
        ]
    try:
        m = market.proposers.number(name)
    except InputError:
        hint = suggestion(name, market.proposers.names) or suggestion(name, market.receivers.names)
        raise InputError(f"--explain: {name!r} is not a participant{hint}") from None
    return audits.of_proposer(market, market.proposers[m], lots.account(standing, m))


def save_results(standing: Standing, path: FilePath) -> None:
    market = standing.tied.market
    choices = [None if tier == REFUSED else tier + 1 for tier in standing.choice.tolist()]
    pairs = market.name_matching(standing.tied.partners).items()
    proposers = [(str(m), None if w is None else str(w), n) for (m, w), n in zip(pairs, choices, strict=True)]
    names, seats = map(str, market.receivers.names), market.capacities.tolist()
    receivers = list(zip(names, seats, standing.loads.tolist(), lots.cutoffs(standing), strict=True))
    write_results(path, proposers, receivers, list(provenance(market)))
