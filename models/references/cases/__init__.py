"""One module for each folder of models. `CASES` maps the name of a model to the function that makes its values."""

from cases import cantrell1996, cantrell1999, cantrell2001, cronin2024, dynamics, landscapes, seno1991
from reference import Case

CASES: dict[str, Case] = {
    f"{folder.__name__.removeprefix('cases.')}/{model}": case
    for folder in (cantrell1996, cantrell1999, cantrell2001, cronin2024, dynamics, landscapes, seno1991)
    for model, case in folder.CASES.items()
}
