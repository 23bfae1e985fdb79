"""The command line: options in, exit status out. Errors become messages here and nowhere else."""

import gc
import os
import signal
import sys
from collections.abc import Sequence
from typing import NoReturn

import click

from nwsw.cli.commands import nwsw
from nwsw.cli.messages import say
from nwsw.errors import InputError, OptionError

FAILED, BAD_USAGE, INTERRUPTED, CLOSED_PIPE = 1, 2, 130, 141


def run(arguments: Sequence[str]) -> int:
    try:
        # Not `nwsw.main`, which has exit statuses of its own for Ctrl-C and a closed pipe.
        with nwsw.make_context("nwsw", list(arguments)) as context:
            return int(nwsw.invoke(context) or 0)
    except click.exceptions.Exit as stop:
        return stop.exit_code
    except click.exceptions.NoArgsIsHelpError as error:
        error.show()
        return BAD_USAGE
    except click.UsageError as error:
        command = error.ctx.command_path if error.ctx else "nwsw"
        return _fail(f"{error.format_message()}\nSee `{command} --help`.", BAD_USAGE)
    except OptionError as error:
        return _fail(str(error), BAD_USAGE)
    except InputError as error:
        return _fail(str(error), FAILED)
    except MemoryError:
        return _fail("out of memory; try a smaller --max-memory or fewer --threads", FAILED)
    except BrokenPipeError:
        return CLOSED_PIPE
    except OSError as error:
        return _fail(
            f"{error.filename or 'a read or write failed'}: {error.strerror or error}", FAILED
        )
    except KeyboardInterrupt:
        return INTERRUPTED


def _fail(message: str, status: int) -> int:
    say(f"error: {message}")
    return status


def _terminate(number: int, frame: object) -> NoReturn:
    raise SystemExit(128 + number)  # unwinds, so that no temporary file is left behind


def main() -> NoReturn:
    if "_NWSW_COMPLETE" in os.environ:
        nwsw.main(prog_name="nwsw")
    signal.signal(signal.SIGTERM, _terminate)
    # NumPy, which some of Biopython's parsers load, would start idle threads.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Batches make millions of tuples and no cycles, so frequent collections find nothing.
    gc.freeze()
    gc.set_threshold(200_000)
    status = run(sys.argv[1:])
    if status and sys.stdout:
        # What is still buffered may be unwritable, and Python would complain of it on the way out.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    sys.exit(status)
