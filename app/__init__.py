"""Force a matching to be the only stable one with the smallest blacklists, and prove it.

>>> import matchproof
>>> result = matchproof.force({"a": ["Y", "X"], "b": ["X", "Y"]}, {"a": "X", "b": "Y"})
>>> result.blacklists, result.verified, result.minimal
({'Y': ['a']}, True, True)

The names in `__all__` and in `matchproof.strategies` are the public API. The subpackages are internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__version__ = "0.2.0"

if TYPE_CHECKING:
    from matchproof.api.auditing import AuditResult, audit
    from matchproof.api.challenging import ChallengeResult, all_markets, challenge
    from matchproof.api.checking import Night, SolveResult, check, solve
    from matchproof.api.divorcing import DivorceResult, Season, divorces, play_divorces
    from matchproof.api.exchanging import blacklist_to_divorces, divorces_to_blacklist
    from matchproof.api.forcing import ForceResult, force
    from matchproof.api.gaining import GainsResult, gains
    from matchproof.api.generating import generate_random, generate_tight
    from matchproof.api.loading import convert, load
    from matchproof.api.manipulating import ManipulateResult, manipulate
    from matchproof.api.online import OnlineStrategy
    from matchproof.api.replaying import ReplayResult, replay
    from matchproof.api.reporting import write_report
    from matchproof.api.searching import SearchResult, search
    from matchproof.api.unpacking import unpack
    from matchproof.api.verdicts import CheckResult
    from matchproof.api.verifying import VerifyResult, verify
    from matchproof.market.errors import DisagreementError, InputError, InputWarning, TooLargeError, UndecidedError
    from matchproof.market.model import Market
    from matchproof.words.changes import Lie
    from matchproof.words.gains import Gain

__all__ = [
    "AuditResult",
    "ChallengeResult",
    "CheckResult",
    "DisagreementError",
    "DivorceResult",
    "ForceResult",
    "Gain",
    "GainsResult",
    "InputError",
    "InputWarning",
    "Lie",
    "ManipulateResult",
    "Market",
    "Night",
    "OnlineStrategy",
    "ReplayResult",
    "SearchResult",
    "Season",
    "SolveResult",
    "TooLargeError",
    "UndecidedError",
    "VerifyResult",
    "all_markets",
    "audit",
    "blacklist_to_divorces",
    "challenge",
    "check",
    "convert",
    "divorces",
    "divorces_to_blacklist",
    "force",
    "gains",
    "generate_random",
    "generate_tight",
    "load",
    "manipulate",
    "play_divorces",
    "replay",
    "search",
    "solve",
    "unpack",
    "verify",
    "write_report",
]

# Imported on first use, so that the package and --help load nothing heavy, and `verify` no reader of markets.
_HOMES = {
    "api.auditing": ("AuditResult", "audit"),
    "api.challenging": ("ChallengeResult", "all_markets", "challenge"),
    "api.checking": ("Night", "SolveResult", "check", "solve"),
    "api.divorcing": ("DivorceResult", "Season", "divorces", "play_divorces"),
    "api.exchanging": ("blacklist_to_divorces", "divorces_to_blacklist"),
    "api.forcing": ("ForceResult", "force"),
    "api.gaining": ("GainsResult", "gains"),
    "api.generating": ("generate_random", "generate_tight"),
    "api.loading": ("convert", "load"),
    "api.manipulating": ("ManipulateResult", "manipulate"),
    "api.online": ("OnlineStrategy",),
    "api.replaying": ("ReplayResult", "replay"),
    "api.reporting": ("write_report",),
    "api.searching": ("SearchResult", "search"),
    "api.unpacking": ("unpack",),
    "api.verdicts": ("CheckResult",),
    "api.verifying": ("VerifyResult", "verify"),
    "market.errors": ("DisagreementError", "InputError", "InputWarning", "TooLargeError", "UndecidedError"),
    "market.model": ("Market",),
    "words.changes": ("Lie",),
    "words.gains": ("Gain",),
}

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                globals()[name] = getattr(import_module(f"matchproof.{home}"), name)
                return globals()[name]
        raise AttributeError(f"module 'matchproof' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return [*__all__, "__version__"]
