"""The program's entry point: signals, exit statuses, and errors turned into messages."""

import gc
import os
import signal
import sys
from collections.abc import Sequence
from typing import NoReturn

import click

from nwsw.cli.commands import nwsw
from nwsw.cli.messages import say
from nwsw.engine.machine import address_space, lacks_memory
from nwsw.errors import (
    DependencyError,
    InputError,
    KernelMemoryError,
    OptionError,
    describe_os_error,
)

# Exit statuses. The last two are what a shell reports for SIGINT and SIGPIPE.
FAILED = 1
BAD_USAGE = 2
INTERRUPTED = 130
CLOSED_PIPE = 141
_TERMINATING_SIGNALS = ("TERM", "HUP", "QUIT", "XCPU", "USR1", "USR2", "ALRM", "BREAK")


def run(arguments: Sequence[str]) -> int:
    """Run a command line, given without the program's name, and return its exit status."""
    try:
        # click's `main` is avoided, since it sets its own statuses for Ctrl-C and a closed pipe.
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
    except (InputError, DependencyError) as error:
        return _fail(str(error), FAILED)
    except (MemoryError, ImportError) as error:
        if isinstance(error, ImportError) and not lacks_memory(error):
            raise
        return _fail(_out_of_memory_message(error), FAILED)
    except BrokenPipeError:
        return CLOSED_PIPE
    except OSError as error:
        return _fail(describe_os_error(error), FAILED)
    except KeyboardInterrupt:
        return INTERRUPTED


def _fail(message: str, status: int) -> int:
    say(f"error: {message}")
    return status


def _out_of_memory_message(error: Exception) -> str:
    limit = address_space()
    limit_text = f" within the limit of {limit >> 20:,} MB (ulimit -v)" if limit else ""
    if isinstance(error, KernelMemoryError):
        return (
            f"out of memory{limit_text} while aligning; "
            "try a smaller --max-memory or fewer --threads"
        )
    return (
        f"out of memory{limit_text}, for the sequences, results or tables, which --max-memory does "
        "not bound; give the longer input as the query, or split it"
    )


def _terminate(signal_number: int, frame: object) -> NoReturn:
    signal.signal(signal_number, signal.SIG_IGN)  # SIGXCPU comes again every second.
    raise SystemExit(128 + signal_number)  # An exception lets temporary files be removed.


def _install_signal_handlers() -> None:
    for name in _TERMINATING_SIGNALS:
        signal_number = getattr(signal, f"SIG{name}", None)
        # A signal that is already ignored, as under nohup, stays ignored.
        if signal_number and signal.getsignal(signal_number) == signal.SIG_DFL:
            signal.signal(signal_number, _terminate)


def main() -> NoReturn:
    if "_NWSW_COMPLETE" in os.environ:
        nwsw.main(prog_name="nwsw")
    _install_signal_handlers()
    if sys.platform == "win32":
        from nwsw.cli.windows import prepare_streams

        prepare_streams()
    # NumPy, which some of Biopython's parsers load, would start idle threads.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    # Batches make millions of tuples and no cycles, so frequent collections find nothing.
    gc.freeze()
    gc.set_threshold(200_000)
    status = run(sys.argv[1:])
    if status and sys.stdout:
        # Discard buffered output, since Python would report a failure to write it at exit.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
    gc.freeze()  # Skip the search for cycles among the loaded objects at exit.
    sys.exit(status)
