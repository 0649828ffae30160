"""What every result that holds receivers' lists can do with them."""

import numpy as np

from matchproof.api.common import receivers_lists_by_name
from matchproof.market import limits
from matchproof.market.claims import Claim
from matchproof.market.errors import located
from matchproof.market.formats.certificates import certificate_outline
from matchproof.market.formats.files import FilePath
from matchproof.market.formats.json_writing import json_pieces
from matchproof.market.formats.markets import require_writable_size
from matchproof.market.formats.saving import write_atomically
from matchproof.market.model import Market, Matching
from matchproof.market.names import Name
from matchproof.market.profile import Profile
from matchproof.market.progress import announce
from matchproof.reading.writer import write_market


def named_blacklists(market: Market, profile: Profile) -> dict[Name, list[Name]]:
    limits.require_within(profile.total, limits.WRITTEN_ENTRIES, "blacklist entries to name")
    receivers = np.flatnonzero(profile.blacklist_sizes()).tolist()
    return {market.receivers[w]: market.proposers.named(profile.blacklist_of(w)) for w in receivers}


def named_lists(market: Market, profile: Profile) -> dict[Name, list[Name]]:
    return receivers_lists_by_name(market, profile.spelled_out())


def save_certificate(claim: Claim, path: FilePath) -> None:
    with located(path):
        require_writable_size(claim.market)
    announce(f"writing {path}")
    write_atomically(path, json_pieces(certificate_outline(claim)))


def save_lists(market: Market, target: Matching, profile: Profile, path: FilePath) -> None:
    announce(f"writing {path}")
    with located(path):
        lists = profile.spelled_out()
    write_market(market.with_receiver_lists(lists).with_matching(target), path)
