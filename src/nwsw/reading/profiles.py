"""Gap profiles: lines of a position and a cost."""

from itertools import takewhile

from nwsw.errors import InputError
from nwsw.reading.sheets import is_number, read_sheet
from nwsw.scoring.numbers import parse_decimal, parse_score
from nwsw.scoring.profile import GapProfile, Site


def load_profile(path: str) -> GapProfile:
    sites: dict[int, Site] = {}
    width, is_cost_first = 2, False
    for line, written in read_sheet(path):
        cells = list(takewhile(lambda cell: not cell.startswith("#"), written))
        if not (sites or any(map(is_number, cells))):  # a title, or the heads of the columns
            width = max(2, len(cells))
            is_cost_first = (
                len(cells) > 1 and "pos" in cells[1].lower() and "pos" not in cells[0].lower()
            )
            continue
        if is_cost_first:
            cells[:2] = reversed(cells[:2])
        try:
            site = _site(cells, width, line)
        except ValueError as error:
            raise InputError(f"{path}, line {line}: {error}") from None
        if earlier := sites.get(site.position):
            raise InputError(
                f"{path}, line {line}: position {site.position:,} is on line {earlier.line} too"
            )
        sites[site.position] = site
    if not sites:
        raise InputError(f"{path}: no line holds a position and a cost, such as `5 2`")
    return GapProfile(path, tuple(sites.values()))


def _site(cells: list[str], width: int, line: int) -> Site:
    if not 2 <= len(cells) <= width:
        raise ValueError(f"{' '.join(cells)!r} is not a position and a cost, such as `5 2`")
    position = parse_decimal(cells[0])
    if position < 0 or position != int(position):
        raise ValueError(f"{cells[0]} is not a position, which is a whole number from 0")
    return Site(int(position), abs(parse_score(cells[1])), line)
