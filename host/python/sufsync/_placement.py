"""Runs tasks on Dask, and keeps each shard's on the worker that has loaded it."""

import asyncio
import contextlib
import functools
import time
from collections.abc import Callable, Iterable
from typing import Any

import dask
import dask.base


def run(function: Callable[..., Any], calls: Iterable[tuple[Any, ...]]) -> list[Any]:
    """One task for each call. Arguments are bound here, so Dask does not search them for tasks."""
    tasks = (dask.delayed(functools.partial(function, *call), pure=False)() for call in calls)
    return list(dask.compute(*tasks))


class Placement:
    """Dask would move a task that merely prefers a worker, and would wait for ever with one that
    needs a dead worker. So each task needs its shard's worker, and is sent again if that one goes.
    """

    def __init__(self, shards: int) -> None:
        self._owners = [""] * shards

    def run(self, function: Callable[..., Any], calls: dict[int, tuple[Any, ...]]) -> list[Any]:
        """`calls` has the arguments for some shards, by their numbers."""
        client: Any = getattr(dask.base.get_scheduler(), "__self__", None)
        if not hasattr(client, "nthreads"):
            return run(function, calls.values())
        from distributed import wait

        answers: dict[int, Any] = {}
        sent: dict[int, tuple[str, Any]] = {}
        while len(answers) < len(calls):
            if not (workers := sorted(client.nthreads())):
                time.sleep(0.1)
                continue
            self._share_out(workers)
            for shard in calls.keys() - answers.keys():
                if shard not in sent or sent[shard][0] not in workers:
                    task, owner = functools.partial(function, *calls[shard]), self._owners[shard]
                    sent[shard] = owner, client.submit(task, workers=[owner], pure=False)
            with contextlib.suppress(TimeoutError, asyncio.TimeoutError):
                wait([future for _, future in sent.values()], timeout=0.5)
                for shard in list(sent):
                    answers[shard] = sent[shard][1].result(timeout=5)
                    del sent[shard]
        return [answers[shard] for shard in calls]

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
