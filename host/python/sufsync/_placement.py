"""Runs tasks on Dask. A shard's tasks prefer the worker that has loaded it."""

import asyncio
import concurrent.futures
import contextlib
import functools
from collections.abc import Callable, Iterable, Iterator
from typing import Any

import dask
import dask.base


def run(function: Callable[..., Any], calls: Iterable[tuple[Any, ...]]) -> list[Any]:
    """One task for each call. Arguments are bound here, so Dask does not search them for tasks."""
    tasks = (dask.delayed(functools.partial(function, *call), pure=False)() for call in calls)
    return list(dask.compute(*tasks))


@contextlib.contextmanager
def _thread_given_up() -> Iterator[None]:
    """Inside a task, lets the worker run other tasks meanwhile, as `dask.compute` does."""
    from distributed import rejoin, secede

    with contextlib.ExitStack() as stack:
        # These mean that this thread runs no task, or has left its worker's pool already.
        with contextlib.suppress(ValueError, AttributeError, KeyError):
            secede()
            stack.callback(rejoin)
        yield


def _running_workers(client: Any) -> list[str]:
    """Those that take tasks. `Client.nthreads` would list paused and retiring ones too."""
    return sorted(client.sync(client.scheduler.ncores_running))


def _run_preferring(
    client: Any, tasks: dict[int, Callable[[], Any]], preferred: dict[int, str]
) -> list[Any]:
    """Runs each shard's task, on the worker that `preferred` names if Dask sees fit.

    Dask has a gap: a task that once found no running worker waits for the one that it prefers,
    even after others join. So if that worker dies or pauses, the task is replaced by a plain one.
    This happens at most once, so a task that kills every worker still ends in `KilledWorker`.
    """
    preferred = dict(preferred)

    def submit(shard: int) -> Any:
        if shard not in preferred:
            return client.submit(tasks[shard], pure=False)
        workers = [preferred[shard]]
        return client.submit(tasks[shard], pure=False, workers=workers, allow_other_workers=True)

    def start_gathering() -> concurrent.futures.Future[list[Any]]:
        answers = client.gather(list(futures.values()), asynchronous=True)
        return asyncio.run_coroutine_threadsafe(answers, client.loop.asyncio_loop)

    futures = {shard: submit(shard) for shard in tasks}
    try:
        gathering = start_gathering()
        while not concurrent.futures.wait([gathering], timeout=0.5).done:
            running = set(_running_workers(client))
            if stranded := [shard for shard in preferred if preferred[shard] not in running]:
                for shard in stranded:
                    del preferred[shard]
                    futures[shard].release()
                    futures[shard] = submit(shard)
                gathering = start_gathering()
        return gathering.result()
    finally:
        for future in futures.values():
            future.release()


class Placement:
    """Shares the shards out evenly among the workers, as a preference that Dask may overrule."""

    def __init__(self, shards: int) -> None:
        self._owners = [""] * shards

    def run(self, function: Callable[..., Any], calls: dict[int, tuple[Any, ...]]) -> list[Any]:
        """`calls` has the arguments for some shards, by their numbers."""
        client: Any = getattr(dask.base.get_scheduler(), "__self__", None)
        if not hasattr(client, "nthreads"):
            return run(function, calls.values())
        tasks: dict[int, Callable[[], Any]] = {
            shard: functools.partial(function, *call) for shard, call in calls.items()
        }
        preferred = {}
        if workers := _running_workers(client):
            self._share_out(workers)
            preferred = {shard: self._owners[shard] for shard in calls}
        with _thread_given_up():
            return _run_preferring(client, tasks, preferred)

    def _share_out(self, workers: list[str]) -> None:
        """A shard stays where it is, unless its worker is gone or has more than its share."""
        share = -(-len(self._owners) // len(workers))
        counts = dict.fromkeys(workers, 0)
        loose = []
        for shard, owner in enumerate(self._owners):
            if counts.get(owner, share) < share:
                counts[owner] += 1
            else:
                loose.append(shard)
        for shard in loose:
            self._owners[shard] = min(counts, key=counts.__getitem__)
            counts[self._owners[shard]] += 1
