"""A view of a filled matrix in the three-state form (M, Ix, Iy) that many courses teach.

M(i,j)  = s + max(M(i-1,j-1), Ix(i-1,j-1), Iy(i-1,j-1))
Ix(i,j) = max(M(i-1,j) - open, Iy(i-1,j) - open, Ix(i-1,j) - extend), and likewise Iy

M is the best score that ends in a match or mismatch, Ix in a gap in the target, and Iy in a gap in
the query. s is the substitution score of the two letters.
The code calls these states "layers", and the terms of each maximum "candidates".
"""

from nwsw.dp.table import BEST, GAP_IN_QUERY, GAP_IN_TARGET, PAIR, Candidate, Node, Table

_LAYERS = (PAIR, GAP_IN_TARGET, GAP_IN_QUERY)


class ThreeStateTable(Table):
    def __init__(self, filled: Table) -> None:
        vars(self).update(vars(filled))
        self._filled = filled

    @property
    def layers(self) -> tuple[int, ...]:
        return _LAYERS

    def opening_at(self, j: int) -> int:
        return self._filled.opening_at(j)

    def gap_opening_layers(self, other_gap: int) -> list[int]:
        return [PAIR, other_gap] if self.problem.scoring.gaps_may_touch else [PAIR]

    def candidates(self, node: Node) -> list[Candidate]:
        if node.layer == BEST:
            return self._filled.candidates(node)
        moves = []
        for move in super().candidates(node):
            if move.source and move.source.layer == BEST:
                sources = (
                    move.source._replace(layer=layer) for layer in self.in_tie_order(list(_LAYERS))
                )
                moves += [move._replace(source=source) for source in sources]
            else:
                moves.append(move)
        return moves
