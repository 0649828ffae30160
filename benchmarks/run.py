"""Measure everything and print Markdown tables: python benchmarks/run.py [SECTION ...]

It needs the [bench], [plot] and [replay] extras, Coq, and an otherwise idle machine. To include the real WPI markets,
set MATCHPROOF_MARKETS to the folder that holds them as wpi_*.json.
"""

import sys

from against_peers import peers
from at_scale import growth, scale
from auditing import audits
from challenging import challenges
from constructions import commands, paper
from extracted import extracted
from gaining import gains
from liars import liars
from reading import reading
from rechecking import coq, replays
from searching import reach
from solving import files, solving
from with_solvers import uniqueness

SECTIONS = {
    section.__name__: section
    for section in (
        peers,
        scale,
        growth,
        solving,
        files,
        reading,
        liars,
        gains,
        audits,
        uniqueness,
        paper,
        commands,
        coq,
        extracted,
        replays,
        reach,
        challenges,
    )
}

if __name__ == "__main__":
    if set(sys.argv[1:]) - set(SECTIONS):
        raise SystemExit(f"the sections are {', '.join(SECTIONS)}")
    for name in sys.argv[1:] or SECTIONS:
        for index, row in enumerate(SECTIONS[name]()):
            print("| " + " | ".join(row) + " |" + ("\n" + "|---" * len(row) + "|" if index == 0 else ""), flush=True)
        print()
