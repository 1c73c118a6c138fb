"""What a case hands to the checker, and where the models are."""

from collections.abc import Callable, Iterator
from pathlib import Path

MODELS = Path(__file__).resolve().parents[1] / "src/main/resources/org/ecotone/models"


class Reference:
    """The values of one statement's computed literals, from left to right.

    `quote` is a piece of that statement. References that quote the same text go to the statements in order.
    """

    def __init__(self, quote: str, *values: float) -> None:
        self.quote = quote
        self.values = [float(value) for value in values]


Case = Callable[[], Iterator[Reference]]
