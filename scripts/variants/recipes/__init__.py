"""How each assignment varies. A recipe is a module with these five names.

- ``Settings``: what varies. The defaults describe the public assignment.
- ``draw(rng)``: settings for a variant.
- ``rewrite(draft, settings)``: the edits to its text, solutions and hidden checks.
- ``quoted(out, settings)``: every passage of the marking guides that quotes a result. It raises
  ``Unsuitable`` if what the guides say in words does not hold for these results.
- ``SLIPS``: the mistakes for which the visible checks keep their advice.
"""

from variants.recipes import (
    after_the_survey,
    audit_a_bound,
    brief_the_minister,
    danish_winter,
    lock_down,
    new_model,
)

RECIPES = {
    "1_lock_down": lock_down,
    "2_new_model": new_model,
    "3_danish_winter": danish_winter,
    "4_audit_a_bound": audit_a_bound,
    "5_after_the_survey": after_the_survey,
    "6_brief_the_minister": brief_the_minister,
}
