"""What the commands `report` and `compare` share."""

from __future__ import annotations

import sys
import warnings
from collections.abc import Callable
from concurrent.futures import BrokenExecutor

from bubblecover import ResultsError
from bubblecover.report._keys import SelectionError


def run_command(command: Callable[[], None], failure: str) -> int:
    """Returns the exit status: 1 for a failure while running, and 2 for bad input."""
    warnings.formatwarning = lambda message, *_, **__: f"warning: {message}\n"
    try:
        command()
    except (ResultsError, SelectionError) as error:
        print(f"error: {error}", file=sys.stderr)
        return 2
    except OSError as error:
        print(f"error: {failure}: {error}", file=sys.stderr)
        return 1
    except (BrokenExecutor, MemoryError):
        print(f"error: {failure}: it was killed, or ran out of memory", file=sys.stderr)
        return 1
    except KeyboardInterrupt:
        return 1
    return 0
