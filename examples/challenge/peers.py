"""The packages `matching` and `algmatch` as solvers: matchproof challenge --solver examples/challenge/peers.py:NAME"""

from typing import Any

import algmatch
from matching.games import HospitalResident


def with_matching(market: dict[str, Any]) -> Any:
    game = HospitalResident.create_from_dictionaries(market["proposers"], market["receivers"], market["capacities"])
    return game.solve(optimal="resident")


def with_algmatch(market: dict[str, Any]) -> dict[str, str]:
    """It takes numbers for names, and calls the residents r1, r2, ... and the hospitals h1, h2, ..."""

    def numbers(names: list[str]) -> list[int]:
        return [int(name[1:]) for name in names]

    residents = {int(name[1:]): numbers(row) for name, row in market["proposers"].items()}
    hospitals = {
        int(name[1:]): {"capacity": market["capacities"][name], "preferences": numbers(row)}
        for name, row in market["receivers"].items()
    }
    found = algmatch.HR(dictionary={"residents": residents, "hospitals": hospitals}).get_stable_matching()
    return {
        f"p{resident[1:]}": f"r{hospital[1:]}" for resident, hospital in found["resident_sided"].items() if hospital
    }
