"""From JSON to the class of its result."""

import json
import pathlib
from collections.abc import Mapping

from ._basis import Basis
from ._branches import Branches
from ._cells import Cases, Decomposition, Factorization
from ._classification import Classification
from ._errors import refusal
from ._listing import Json
from ._numbers import read_integer
from ._optional import Expr
from ._polynomial import Ring
from ._program import Outcome
from ._result import Result
from ._sample import Sample
from ._solutions import Elimination, Solutions
from ._source import Path

_FORMAT = 1
_BY_COMMAND: dict[str, type[Result]] = {
    "cases": Cases, "factor": Factorization, "decompose": Decomposition, "classify": Classification}
_BY_FIELD: dict[str, type[Result]] = {
    "finite": Sample, "basis": Basis, "keep": Elimination, "at": Branches, "dimension": Solutions}


def _class_of(data: Json) -> type[Result]:
    if data.get("command") in _BY_COMMAND:
        return _BY_COMMAND[data["command"]]
    return next((kind for field, kind in _BY_FIELD.items() if field in data), Result)


def result_of(outcome: Outcome, symbols: Mapping[str, Expr]) -> Result:
    data = json.loads(outcome.output)
    if data["format"] > _FORMAT:
        raise refusal(f"the result has format {data['format']}, which is newer than this package: upgrade it")
    return _class_of(data)(data, outcome, Ring(read_integer(data["characteristic"]), symbols))


def results_of(outcome: Outcome, symbols: Mapping[str, Expr]) -> list[Result]:
    return [result_of(outcome._replace(output=json.dumps(data)), symbols) for data in json.loads(outcome.output)]


def load(path: Path) -> Result:
    """Reads what Result.save or --format json wrote. It takes the file on trust: verify checks it."""
    content = pathlib.Path(path).read_bytes()
    try:
        return result_of(Outcome(content.decode(json.detect_encoding(content)), (), ()), {})
    except (ValueError, LookupError, TypeError, AttributeError) as error:
        raise refusal(f"this cannot be read as a result of --format json ({error})", str(path)) from error
