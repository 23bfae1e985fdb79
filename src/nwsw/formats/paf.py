"""PAF: positions are 0-based and half-open, on the forward strand."""

from nwsw.formats.format import OutputFormat
from nwsw.formats.primary import Templates, with_primary_rows
from nwsw.run.plan import OutputRequirements

_ROW = (
    "<query>\t<query_length>\t<query_offset>\t<query_end>\t<strand>\t"
    "<target>\t<target_length>\t<target_offset>\t<target_end>\t<identities>\t<known_length>\t255\t"
    "NM:i:<edit_distance>\t<score_tag>\tcg:Z:<cigar>\ttp:A:"
)
_TEMPLATES = Templates(
    primary=f"{_ROW}P\n",
    secondary=f"{_ROW}S\n",
    unmapped_primary=f"{_ROW}P\n",
    unmapped_secondary=f"{_ROW}S\n",
)

PAF = OutputFormat(
    lambda stream, plan: with_primary_rows(stream, _TEMPLATES, plan),
    requirements=OutputRequirements(whole_queries=True),
)
