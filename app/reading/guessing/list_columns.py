"""Which columns of a row hold its list: a core that the cells or headers settle, and others that are asked about."""

from collections import defaultdict
from itertools import groupby

from matchproof.reading.guessing import SAMPLE, most
from matchproof.reading.guessing.columns import Column, has_doubles
from matchproof.reading.guessing.evidence import Known
from matchproof.reading.guessing.sheet import Sheet


def series_in(columns: list[Column]) -> list[list[Column]]:
    """Columns whose headers differ only in a number or an ordinal, the longest series first and each in its order."""
    # "First choice" may be followed by "Choice 2 (optional)", so choices are one series unless two have one number.
    numbered = {column: column.says.numbered for column in columns if column.says.numbered}
    found, apart = defaultdict(list), has_doubles([number for c, (_, number) in numbered.items() if c.says.choice])
    for column in sorted(numbered, key=lambda column: numbered[column][1]):
        found[numbered[column][0] if apart or not column.says.choice else None].append(column)
    return sorted((each for each in found.values() if each[1:] or each[0].says.choice), key=len, reverse=True)


def starts_late(first: Column) -> bool:
    """As do series from "choice 2" or "backup 1", whose best choice must stand elsewhere."""
    return first.says.keenness < 0 or bool(first.says.numbered and first.says.numbered[1] > 1)


def list_columns(sheet: Sheet, free: list[Column], own: Known, others: Known) -> tuple[list[Column], list[Column]]:
    """The core, and every other column that could be part of the lists.

    The core is a numbered series, or else the headed columns that name the other side. Unheaded ones that do so
    belong to it from their longest run on, since one that stands apart before that may be a present place.
    """
    free = [c for c in free if not c.is_index and not (c.valued and c.says.about_limits)]
    plain = [c for c in free if not (c.stamped or c.says.nothing_to_read(sheet.other_side))]
    dates = [c for c in free if c.kind == "moment" and not c.says.aside]  # The receivers may be days.
    days = _shared_days(dates, plain) if plain and not sheet.declared else set()
    plain = plain or dates
    plain = [c for c in plain if not (c.valued and c.says.names and c.says.side == sheet.part)]
    naming = {c for c in free if c.names(others) and (not c.valued or c in plain)}
    naming |= {c for c in free if c.says.choice or (c.says.choices and not c.valued)}
    friends = {c for c in plain if c.kind == "text" and not c.names(others) and own.has_most(c.entries(own))}
    if not sheet.declared:
        filled = (column for column in plain if column.sample)
        # The times of a form stand before its answers.
        naming |= {c for c in days if c.index > plain[0].index} or _alike(plain)
        naming = naming or set(sorted(filled, key=lambda c: (c in friends, not c.seems_lists))[:1])
    series = [s for s in series_in(free) if naming.intersection(s) or (s[0] in plain and not sheet.declared)]
    main = min(series, key=lambda members: (members[0].says.unwanted, not members[0].says.choice), default=[])
    runs = [list(run) for fits, run in groupby(free, lambda c: not c.label and (c in naming or not c.sample)) if fits]
    run = max(filter(naming.intersection, runs), key=lambda run: len(naming.intersection(run)), default=[])
    run += [c for c in free if run and c.index > run[-1].index and not c.label and c in naming]
    run = [] if main and run and run[0].index != max(c.index for c in main) + 1 else run
    core = main + run if main else [column for column in free if (column.label and column in naming) or column in run]
    by_chance = len(core) == 1 and core[0].label and not (core[0].telling or core[0].says.of_choices)
    core = [] if by_chance and sheet.part == "receivers" else core  # Seats and the like match numbered names.
    if main and not sheet.declared:  # Other columns may share names among themselves, as two languages do.
        naming = {c for c in naming if c.names(others) or c.says.of_choices or c.valued or c.shares_with_any(core)}
    loose = {c for c in plain if (core and not c.label) or (not sheet.declared and (c.valued or not main))}
    loose |= {c for c in plain if c.valued and c.says.values and not sheet.told.options.priorities}
    loose |= {c for c in plain if main and starts_late(main[0]) and c.index == main[0].index - 1}
    days |= {c for c in dates if not (main or sheet.declared or ":" in c.sample[0])}  # A form's stamp has a time.
    loose = naming | days | {c for c in loose if not (c.valued and sheet.part == "receivers")}  # Or seats.
    return core, list(loose.difference(core, friends))


def _shared_days(dates: list[Column], plain: list[Column]) -> set[Column]:
    """Dates that recur across columns may be choices, unless other columns look like lists."""
    shared = {c for c in dates if any(c is not other and other.words.has_most(c.sample) for other in dates)}
    listed = shared and any(c.says.of_choices or c.seems_lists or c.shares_with_any(plain) for c in plain)
    return set() if listed else shared


def _alike(columns: list[Column]) -> set[Column]:
    """With nobody declared, the columns of choices are those that say so or share names with one another."""
    kinds = [column.kind for column in columns if column.sample]
    kind = next((kind for kind in ("number", "moment") if most(kinds, kind.__eq__)), "text")
    unread = {c for c in columns if c.kind == kind and (c.valued or not c.label or c.shares_with_any(columns))}
    return unread | {c for c in columns if c.says.of_choices and not c.says.values}


def odd_ones(sheet: Sheet, core: list[Column]) -> list[Column]:
    """Those of the core whose header or cells set them apart from the rest."""
    odd = [column for column in core if column.says.unwanted and core[1:]]
    rest = [column for column in core if column not in odd]
    if not rest[1:] or rest[0].says.choice or series_in(rest):
        return odd
    if any(column.separator(sheet.others) or column.holds_lists for column in rest):
        whole = max(rest, key=lambda c: (c.mostly_filled, c.says.of_choices, c.kind == "text"))
        return [column for column in core if column is not whole]
    # A list names nobody twice, so a column at its edge that does is about something else.
    rows, first, last = list(zip(*(c.cells[:SAMPLE].texts() for c in rest), strict=True)), rest[0], rest[-1]
    if last.label and most([row for row in rows if row[-1] in last.sample], lambda row: row.count(row[-1]) == 2):
        odd.append(last)
    if sheet.part == "receivers" and not first.telling and any(row[0] in row[1:] for row in rows if row[0]):
        odd.append(first)
    return odd if sheet.declared else odd + _strangers(sheet, rest)


def _strangers(sheet: Sheet, core: list[Column]) -> list[Column]:
    """With nobody declared, those that have no cell in common with the rest, where chance hardly explains that.

    They hold numbers of another form, stand at the edge of a table that is taller than wide, or follow a counter.
    """
    apart = [c for c in core if not c.says.of_choices and all(c is o or o.words.isdisjoint(c.sample) for o in core)]
    odd = [c for c in apart if c.valued and (c.label or not c.could_be_ids)]
    full = [column for column in core if column.mostly_filled and column not in odd]
    sure = [column for column in core if column not in apart]
    sure = sure if set(sure) & set(full) else full[-1:] + sure
    edges = [c for c in full if not any(s.index <= c.index for s in sure) or all(s.index < c.index for s in sure)]
    if len(sheet.body.rows) > len(core):
        return odd + edges
    return odd + [c for c in edges if c is core[0] and sheet.roles["who"].is_counter and sure[1:]]
