"""A plan of divorces as people write it, in JSON, YAML or Python."""

from collections.abc import Mapping
from typing import Any

from matchproof.market.claims import DivorcePlan
from matchproof.market.errors import InputError, located
from matchproof.market.formats.certificates import read_plan
from matchproof.market.formats.files import FilePath
from matchproof.market.formats.schemas import require_form
from matchproof.market.model import Market
from matchproof.market.names import Side
from matchproof.reading.preferences import entries_of
from matchproof.reading.sources import Files


def plan_in(source: FilePath | Mapping[str, Any], market: Market) -> DivorcePlan:
    """Spell the plan as a certificate would, and then read it as strictly."""
    origin = "the plan" if isinstance(source, Mapping) else str(source)
    files = Files()
    given = files.open({"file": files.name(source, "plan")}).content
    with located(origin):
        if not isinstance(given, Mapping) or not isinstance(given.get("strategies"), Mapping):
            raise InputError("'strategies' must map receivers to their strategies")
        plan = {**given, "strategies": {}}
        for name, strategy in given["strategies"].items():
            with located(f"the strategy of {name!r}"):
                plan["strategies"][_spelled(market.receivers, [name])[0]] = _strategy(strategy, market)
        with located("'priority'"):
            plan["priority"] = _spelled(market.receivers, given.get("priority"))
        if plan.get("at_once") in ("true", "false"):  # YAML keeps these as text, since they could be names.
            plan["at_once"] = plan["at_once"] == "true"
    require_form(plan, "certificate.schema.json#/$defs/plan", origin)
    return read_plan(plan, market)


def _strategy(given: object, market: Market) -> object:
    if not isinstance(given, Mapping):
        return given
    return {
        key: _spelled(market.proposers, part) if key == "partners" else list(entries_of(part))
        for key, part in given.items()
    }


def _spelled(side: Side, names: object) -> list[str]:
    return list(map(str, side.named(side.numbers(entries_of(names)))))
