"""Running the program: flags in, output and remarks out."""

import datetime
import json
import os
import re
import subprocess
import sys
import tempfile
import warnings
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import IO, NamedTuple, Optional, Union

from ._errors import Error, InputError, ResolventWarning, refusal
from ._expressions import Writer
from ._numbers import Number
from ._progress import Listener, Progress, listening
from ._source import Source, each

Option = Union[None, bool, str, Number, datetime.timedelta, "os.PathLike[str]", Iterable[object],
               Callable[[Progress], object]]

_HOME = os.path.dirname(os.path.abspath(__file__))
_BAD_INPUT = 2
_REPEATED = {"adjoin", "show", "reduce"}  # other flags take a list with commas
_RESERVED = {"format", "output", "help", "table"}  # they would change what the program prints


class Outcome(NamedTuple):
    output: str
    warnings: tuple[str, ...]
    notes: tuple[str, ...]


def program() -> str:
    """Returns the path of the program: RESOLVENT_PROGRAM, or else the one in this package."""
    return os.environ.get("RESOLVENT_PROGRAM") or os.path.join(
        _HOME, "bin", "resolvent.exe" if os.name == "nt" else "resolvent")


def run(words: Sequence[str], source: Source, options: Mapping[str, object]) -> Outcome:
    """Runs a command, and raises or warns of what it says on standard error."""
    flags = dict(options)
    environment = dict(os.environ, RESOLVENT_PROGRESS="json")
    cluster = flags.pop("cluster", None)
    if cluster is not None:  # it may hold a password, and every user can read a command line
        environment["RESOLVENT_CLUSTER"] = ",".join(map(str, each(cluster)))
    with listening(flags.pop("progress", None)) as listener:
        command = [program(), words[0], *_flags(flags, source.writer), *words[1:]]
        status, output, said = _execute(command, source.text(), environment, listener)
    if status == _BAD_INPUT:
        raise source.located(re.sub(r"^resolvent: |\nSee '.*--help'\.$", "", "\n".join(said)))
    if status != 0:
        raise Error("\n".join(said).removeprefix("resolvent: ") or f"the program ended with status {status}")
    doubts = tuple(str(source.located(s.removeprefix("warning: "))) for s in said if s.startswith("warning: "))
    for doubt in doubts:
        warnings.warn(doubt, ResolventWarning, stacklevel=_depth())
    return Outcome(output, doubts, tuple(s.removeprefix("resolvent: ") for s in said if not s.startswith("warning: ")))


def _flags(options: Mapping[str, object], writer: Writer) -> list[str]:
    flags = []
    for name, value in options.items():
        flag = "--" + name.replace("_", "-")
        if name in _RESERVED:
            raise refusal("this flag of the program is not an option here", name)
        if value is None or value is False:
            continue
        if value is True:
            flags.append(flag + "=true")
            continue
        try:
            texts = [_flag_value(item, writer) for item in each(value)]
        except InputError as error:
            raise refusal(error.cause, name) from None
        if texts and name not in _REPEATED:
            texts = [",".join(texts)]
        flags += [f"{flag}={text}" for text in texts]
    return flags


def _flag_value(value: object, writer: Writer) -> str:
    if isinstance(value, datetime.timedelta):
        return writer.text(value.total_seconds())
    return os.fsdecode(value) if isinstance(value, os.PathLike) else writer.text(value)


def _execute(command: list[str], text: str, environment: Mapping[str, str],
             listener: Optional[Listener]) -> tuple[int, str, list[str]]:
    """Input and output are files, so that the only pipe needs no thread to keep it from filling.

    Progress goes down that pipe even if nobody listens: should Python die, the program then does too.
    """
    with tempfile.TemporaryFile() as given, tempfile.TemporaryFile() as output:
        given.write(text.encode(errors="surrogateescape"))
        given.seek(0)
        try:
            child = subprocess.Popen(command, stdin=given, stdout=output, stderr=subprocess.PIPE, env=environment)
        except (OSError, ValueError) as error:
            raise Error(f"cannot start {command[0]}: {error}") from error
        with child:
            try:
                said = _follow(child.stderr, listener)
                child.wait()
            except BaseException:
                _stop(child)
                raise
        output.seek(0)
        return child.returncode, output.read().decode(), said


def _follow(pipe: Optional[IO[bytes]], listener: Optional[Listener]) -> list[str]:
    """Passes on the lines of progress, and returns the others."""
    said = []
    for raw in pipe or ():
        line = raw.decode(errors="replace").rstrip("\r\n")
        if not line.startswith("progress: "):
            said.append(line)
        elif listener:
            fields = json.loads(line.removeprefix("progress: "))
            listener(Progress(*(fields[name] for name in Progress._fields)))
    return said


def _stop(child: "subprocess.Popen[bytes]") -> None:
    """Lets the program save its state and cancel its job.

    A Ctrl-C has reached it too, and a second signal would cut that short. So it gets a moment first.
    """
    try:
        if not _ends_within(child, 0.5):
            child.terminate()
            _ends_within(child, 5)
    finally:
        child.kill()
        child.wait()


def _ends_within(child: "subprocess.Popen[bytes]", seconds: float) -> bool:
    try:
        child.wait(seconds)
    except subprocess.TimeoutExpired:
        return False
    return True


def _depth() -> int:
    """Returns the stack level at which a warning names the user's line."""
    level, frame = 1, sys._getframe(1)
    while frame.f_back is not None and frame.f_globals.get("__package__") == __package__:
        level, frame = level + 1, frame.f_back
    return level
