"""Writing a substitution matrix in the NCBI layout, which `--matrix` reads back."""

from nwsw.scoring.matrix import GAP, SPACE
from nwsw.scoring.scheme import Scoring


def matrix_text(scoring: Scoring, letters: str, comments: list[str]) -> str:
    rows = [
        ["", *letters],
        *([a, *(scoring.format_score(scoring.pair_score(a, b)) for b in letters)] for a in letters),
    ]
    if not scoring.gaps:  # The gap penalties depend on the letter, so they get a row and a column.
        rows[0].append(GAP)
        for row, letter in zip(rows[1:], letters, strict=True):
            row.append(scoring.format_score(-scoring.query_gap_penalty(letter)))
        rows.append(
            [
                GAP,
                *(scoring.format_score(-scoring.target_gap_penalty(letter)) for letter in letters),
                "NA",
            ]
        )
    rows = [[SPACE if cell == " " else cell for cell in row] for row in rows]
    width = max(len(cell) for row in rows for cell in row) + 1
    lines = [f"# {comment}" for comment in comments]
    lines += [
        f"{label:1}" + "".join(f"{cell:>{width}}" for cell in cells) for label, *cells in rows
    ]
    return "\n".join(lines) + "\n"
