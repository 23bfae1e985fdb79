"""The row of an unmatched query: one that the filters left without an alignment (--unmatched)."""

from nwsw.model.results import NO_TARGET
from nwsw.run.plan import Plan

# The other fields describe the query, or follow from the row's empty alignment.
_TARGET_FIELDS = {
    "target": NO_TARGET.name,
    "target_length": "0",
    "target_frame": "0",
    "target_description": "",
    "target_file": "",
}


def unmatched_template(template: str, plan: Plan) -> str:
    """Return a row's template with the fields that describe the target filled in for none."""
    for name, text in _TARGET_FIELDS.items():
        template = template.replace(f"<{name}>", text).replace(f"<json_{name}>", text)
    if plan.options.translate == "target":  # The strand is then the target's.
        template = template.replace("<strand>", "+")
    return template
