"""The one place where Z3 is asked about a formula, so that "unknown" can never pass for an answer."""

import ctypes
import math
import re
import signal
import threading
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import z3

from matchproof.market.errors import UndecidedError
from matchproof.verifier.sat.deadline import Deadline
from matchproof.verifier.sat.ending import ending_at_once
from matchproof.verifier.sat.formula import Formula

_NO_TIMEOUT_MS = 2**32 - 1
_per_thread = threading.local()


def new_context() -> Any:
    context = z3.Context()
    # Python may free its objects on any thread, such as that of Dask's profiler, which would crash Z3.
    z3.Z3_enable_concurrent_dec_ref(context.ref())
    return context


@contextmanager
def interruptible() -> Iterator[None]:
    """Around calls to Z3, where Ctrl-C and running out of memory both come out as other exceptions."""
    try:
        yield
    except ctypes.ArgumentError as error:
        if "KeyboardInterrupt" in str(error):
            raise KeyboardInterrupt from None
        if "MemoryError" not in str(error):
            raise
        raise _out_of_memory() from None
    except z3.Z3Exception as error:
        if not re.search("memory|bad_alloc", str(error)):
            raise
        raise _out_of_memory() from None


def _out_of_memory() -> UndecidedError:
    vars(_per_thread).clear()  # A context that ran out may be left half changed.
    return UndecidedError("Z3 ran out of memory")


def _hears_ctrl_c() -> bool:
    """Z3 takes the signal from the whole process, which is right only where Python would raise it in this thread."""
    return threading.current_thread() is threading.main_thread() and callable(signal.getsignal(signal.SIGINT))


def checked(solver: Any, *assumptions: Any) -> Any:
    """`solver.check`, leaving signals to those whom they are for."""
    solver.set("ctrl_c", _hears_ctrl_c())
    with ending_at_once():
        return solver.check(*assumptions)


def _thread_context() -> Any:
    """A context may not be shared between threads, and costs more to make than a small query does to solve."""
    if not hasattr(_per_thread, "context"):
        _per_thread.context, _per_thread.terms = new_context(), {}
    return _per_thread.context


class Solver:
    """Z3's SAT core on a formula that may grow between questions. It takes the formula's clauses over."""

    @interruptible()
    def __init__(self, formula: Formula) -> None:
        self._formula = formula
        self._context = _thread_context()
        self._z3 = z3.SolverFor("QF_FD", ctx=self._context)
        self._timed = False
        # Small queries come by the thousand and share their terms. A large one's would only hold memory.
        self._terms: dict[int, Any] = _per_thread.terms if formula.variable_count < 1000 else {}

    @interruptible()
    def satisfiable(self, deadline: Deadline, assumptions: Sequence[int] = ()) -> bool:
        self._z3.from_string(self._formula.take_dimacs())
        if (seconds := deadline.remaining()) is not None or self._timed:
            self._timed = seconds is not None
            self._z3.set("timeout", int(min((seconds or math.inf) * 1000 + 10, _NO_TIMEOUT_MS)))
        answer = checked(self._z3, *map(self._term, assumptions))
        if answer == z3.unknown:
            deadline.remaining()
            reason = self._z3.reason_unknown()
            # Z3 swallows Ctrl-C, and a caller that falls back on a timeout must not carry on after one.
            if "interrupt" in reason or "cancel" in reason:
                raise KeyboardInterrupt
            raise _out_of_memory() if "memory" in reason else UndecidedError(f"Z3 gave up: {reason}")
        return bool(answer == z3.sat)

    @interruptible()
    def true_among(self, variables: Iterable[int]) -> set[int]:
        """Those of the variables that are true in the last model."""
        model, context = self._z3.model(), self._context.ref()
        # The C interface is several times faster here than Z3's Python terms.
        true = set()
        for variable in variables:
            declaration = z3.Z3_get_app_decl(context, self._term(variable).ast)
            value = z3.Z3_model_get_const_interp(context, model.model, declaration)
            if value and z3.Z3_get_bool_value(context, value) == z3.Z3_L_TRUE:
                true.add(variable)
        return true

    def _term(self, literal: int) -> Any:
        if literal not in self._terms:
            self._terms[literal] = z3.Bool(literal, self._context) if literal > 0 else z3.Not(self._term(-literal))
        return self._terms[literal]
