"""Transforms turn records into the sequences that are aligned: regions, strands, frames, circles.

`steps` and `trim` hold the single transforms, and `chain` applies those that a run needs.
`frames` chooses among the reading frames if both sides are translated.
"""

from nwsw.run.transforms.chain import Transforms
from nwsw.run.transforms.steps import chosen_region

__all__ = ["Transforms", "chosen_region"]
