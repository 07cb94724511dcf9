"""Which rows of this data frame are best for me?

`best` finds the rows that no other beats under a preference such as
`high("year") & (low("price") * high("mpg"))`, and `learn` works out such a preference from rows
that you like, and `ask` from questions. Rows are positions from 0, unless `id` names a
column. In place of a frame, each takes the path of a file, and the keywords of `read`.
"""

from pskyline._conditions import Condition
from pskyline._errors import ConflictError, DataWarning, Error, InputError, TimeLimitError
from pskyline._explore import Exploration, explore
from pskyline._files import read
from pskyline._learn import learn
from pskyline._learned import Advice, Confidence, Learned
from pskyline._preference import Preference, around, between, high, low, order, true
from pskyline._query import Chances, Explanation, best, best_indices, chances, levels, plot, why
from pskyline._robust import Dialogue, ask
from pskyline._sql import sql
from pskyline._term import Term, col
from pskyline._together import Person, Together, together

__all__ = [
    "Advice",
    "Chances",
    "Condition",
    "Confidence",
    "ConflictError",
    "DataWarning",
    "Dialogue",
    "Error",
    "Explanation",
    "Exploration",
    "InputError",
    "Learned",
    "Person",
    "Preference",
    "Term",
    "TimeLimitError",
    "Together",
    "around",
    "ask",
    "best",
    "best_indices",
    "between",
    "chances",
    "col",
    "explore",
    "high",
    "learn",
    "levels",
    "low",
    "order",
    "plot",
    "read",
    "sql",
    "together",
    "true",
    "why",
]
