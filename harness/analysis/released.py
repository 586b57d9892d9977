"""Names that the releases exported and that nothing here uses any more. `harness.compat` points to them."""

from harness.analysis.verdicts import ANSWER
from harness.theory import list_claims

CLAIMS = (ANSWER, *list_claims())
