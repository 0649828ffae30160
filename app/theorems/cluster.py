"""Running tasks on a Dask cluster, whose workers must have this very matchproof."""

import hashlib
import pickle
import time
from collections.abc import Callable, Generator, Iterable, Sized
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any

import matchproof
from matchproof import construct, market, verifier
from matchproof.market.errors import InputError, UndecidedError

_PATIENCE_SECONDS = 20
_POLL_SECONDS = 1


@cache
def release() -> str:
    """The version, and a digest of the code that tasks run, since checkouts of one version differ."""
    folders = [Path(__file__).parent.with_name(room) for room in ("theorems", "trials", "reading", "words")]
    folders += [Path(part.__path__[0]) for part in (market, construct, verifier)]
    sources = (path.read_bytes().replace(b"\r", b"") for folder in folders for path in sorted(folder.rglob("*.py")))
    return f"matchproof {matchproof.__version__} ({hashlib.sha256(b''.join(sources)).hexdigest()[:12]})"


def _remote_function(expected: str) -> Callable[..., dict[str, Any]]:
    # A local function travels whole, so a worker or scheduler that lacks matchproof can still load it and say so.
    def run(call: bytes = b"") -> dict[str, Any]:
        try:
            import matchproof
        except ImportError:
            return {"has": "no matchproof"}
        try:
            from matchproof.theorems.cluster import release
        except ImportError:
            return {"has": f"matchproof {getattr(matchproof, '__version__', 'of an unknown version')}"}
        if not call or release() != expected:
            return {"has": release()}
        work, task = pickle.loads(call)
        return dict(work(task))

    return run


def on_cluster(
    work: Callable[[Any], dict[str, Any]], tasks: Iterable[Any], scheduler: str
) -> Generator[dict[str, Any], None, None]:
    """Records as they come. A list of tasks is sent at once, and an iterator is drawn on as threads come free."""
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask; install matchproof's [dask] extra") from None
    dask: Any = distributed  # Its functions carry no annotations.
    try:
        client = dask.Client(scheduler, timeout=10, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"--scheduler: cannot reach {scheduler}: {error}") from None
    with client:
        run = _remote_function(release())
        if not _has_workers(client):
            raise InputError(f"--scheduler: {scheduler} has no workers")
        for worker, answer in client.run(run).items():
            _require_same(answer, f"the worker {worker}")
        # The scheduler reruns the tasks of a worker that dies, and each future still reports once.
        futures: dict[Any, Any] = {}
        finished, waiting = dask.as_completed([], loop=client.loop), iter(tasks)
        looked, room = time.monotonic(), len(tasks) if isinstance(tasks, Sized) else _threads(client)
        while True:
            for task in islice(waiting, max(room - len(futures), 0)):
                future = client.submit(run, pickle.dumps((work, task)), pure=False)
                futures[future] = task
                finished.add(future)
            if not futures:
                return
            if not finished.has_ready():
                time.sleep(0.02)
                if time.monotonic() - looked > _POLL_SECONDS:
                    if not _has_workers(client):
                        raise UndecidedError(
                            "the cluster has no workers left; with --results, a rerun goes on from here"
                        )
                    looked, room = time.monotonic(), _threads(client)
                continue
            future = next(finished)
            task = futures.pop(future)
            try:
                record = future.result()
            except (dask.KilledWorker, dask.CancelledError, OSError) as error:
                record = {"task": task, "undecided": f"the cluster lost the task: {error}"}
            _require_same(record, "a worker that joined later")
            yield record


def _threads(client: Any) -> int:
    try:
        return max(sum(client.nthreads().values()), 1)
    except OSError:  # The next look for workers finds that the scheduler has gone.
        return 1


def _has_workers(client: Any) -> bool:
    try:
        client.wait_for_workers(1, timeout=_PATIENCE_SECONDS)
    except OSError:  # A timeout is one, and so is a scheduler that has gone.
        return False
    return True


def _require_same(answer: dict[str, Any], who: str) -> None:
    if answer.get("has", release()) != release():
        raise InputError(f"--scheduler: {who} has {answer['has']}, and this is {release()}; install the same on all")
