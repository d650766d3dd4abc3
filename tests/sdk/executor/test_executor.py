import itertools
import multiprocessing
import os
import signal
import subprocess
import sys
import threading
import time
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from functools import partial

import pytest

from sayspell import (
    Frontend,
    InputError,
    Lexicon,
    ModelError,
    Names,
    Pronunciation,
    SayspellWarning,
    hookimpl,
)
from sayspell.executor import Cluster, WorkerError, WorkerKilled, Workers, gather, in_order
from tests.cluster import dask_cluster, die, die_once, is_running, wait_until

pytestmark = pytest.mark.filterwarnings("ignore:worker .* died")


class HouseNames:
    def __init__(self, phones):
        self.phones = phones

    @hookimpl
    def letters_to_sounds(self):
        return [Pronunciation(self.phones, 0.0)]


class Deaf:
    name = "deaf"

    def listen(self, audio):
        raise InputError("nothing can be heard")


def test_results_come_in_order_from_an_endless_stream(executor):
    def slower_first(number):
        time.sleep(0.2 * (number == 0))
        return number**2

    numbers = itertools.count()
    done = in_order(executor, ((n, partial(slower_first, n)) for n in numbers))
    assert [(n, f.result()) for n, f in itertools.islice(done, 20)] == [
        (n, n**2) for n in range(20)
    ]
    assert next(numbers) <= 20 + 3 * executor.size


def test_without_an_executor_each_job_runs_when_it_is_due():
    ran = []
    done = in_order(None, [(n, partial(ran.append, n)) for n in range(3)])
    assert (next(done)[0], ran) == (0, [0])


def test_an_error_belongs_to_its_job(executor):
    class Odd(Exception):
        def __init__(self, first, second):
            super().__init__(first + second)

    def odd():
        raise Odd(1, 2)

    jobs = [partial(Names, "text"), odd, threading.Lock, None, partial(print, "noise")]
    errors = [future.exception() for _, future in in_order(executor, enumerate(jobs))]
    assert [type(e) for e in errors] == [InputError, WorkerError, WorkerError, *[type(None)] * 2]
    assert "names must be a list" in str(errors[0])
    assert "Odd(3)" in str(errors[1])
    with pytest.raises(WorkerError, match="cannot be sent"):
        executor.submit(id, threading.Lock())


def test_a_worker_has_one_thread_and_builds_things_once(executor):
    def look(frontend, names):
        from threadpoolctl import threadpool_info

        for thing in frontend.recognizer, names:
            thing.uses = getattr(thing, "uses", 0) + 1
        threads = {pool["num_threads"] for pool in threadpool_info()}
        assert threads | {int(os.environ["OMP_NUM_THREADS"])} == {1}
        assert "oneil" in names
        return frontend.recognizer.uses, names.uses, frontend.letters_to_sounds("xavi")[0].phones

    frontend = Frontend(plugins=[HouseNames(("CH",)), HouseNames(("Z",))], recognizer=Deaf())
    seen = gather(executor, [partial(look, frontend, Names(["O'Neil"]))] * 8)
    assert seen.count((1, 1, ("CH",))) in (1, 2)
    assert max(seen) >= (4, 4, ("CH",))


def test_a_worker_is_sent_the_lexicon_and_cannot_add_to_it(executor, tmp_path):
    lexicon = Lexicon(tmp_path / "words.db")
    frontend = Frontend(plugins=[HouseNames(("Z",))], lexicon=lexicon)
    for phones in ("CH", "AA1"), ("K", "IY1"):
        lexicon.add("xavi", phones)
        assert executor.submit(frontend.letters_to_sounds, "xavi").result()[0].phones == phones
    with pytest.raises(ModelError, match="only a copy"):
        executor.submit(lambda: frontend.lexicon.add("cat", "K AE1 T")).result()


def test_a_worker_with_other_plugins_is_refused(executor, monkeypatch):
    monkeypatch.setattr("sayspell.executor._recipe.__version__", "0.0.1")
    with pytest.raises(WorkerError, match=r"plugins differ .* sayspell 0\.0\.1"):
        executor.submit(Frontend().normalize, "text").result()


def test_the_standard_executors_will_do():
    job = partial(Frontend(plugins=[HouseNames(("CH",))]).letters_to_sounds, "xavi")
    for pool in ThreadPoolExecutor(2), ProcessPoolExecutor(1, multiprocessing.get_context("spawn")):
        with pool:
            assert gather(pool, [job]) == [job()]


def test_only_a_job_that_always_kills_its_worker_fails(executor):
    executor.submit(int).result()
    jobs = [die, *(partial(abs, -n) for n in range(1, 8))]
    futures = [future for _, future in in_order(executor, enumerate(jobs))]
    assert [future.result() for future in futures[1:]] == list(range(1, 8))
    with pytest.raises(WorkerKilled, match="workers in a row died on it"):
        futures[0].result()


def test_a_death_is_announced(tmp_path):
    with Workers(1) as workers, pytest.warns(SayspellWarning, match=r"died \(killed"):
        assert workers.submit(lambda: die_once(tmp_path / "mark") or 7).result() == 7


def test_a_frozen_worker_is_replaced_though_it_reads_no_more_of_its_job():
    with Workers(1) as workers:
        frozen = workers.submit(os.getpid).result()
        os.kill(frozen, signal.SIGSTOP)
        workers._job_seconds = 0.2
        workers._reply = partial(patient_on_a_second_try, workers._reply)
        with pytest.warns(SayspellWarning, match=r"has not finished in 0\.2 s"):
            assert workers.submit(len, bytes(2**20)).result() == 2**20
        assert not is_running(frozen)


def patient_on_a_second_try(reply, job, seconds):
    """A new worker's start may take any time on a busy machine."""
    return reply(job, seconds if seconds == 0.2 else 120)


@pytest.mark.filterwarnings("ignore:a job has not finished")
def test_a_job_that_always_hangs_fails_and_others_go_on(executor, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(executor, "_job_seconds", 0.2)
        with pytest.raises(WorkerKilled, match=r"no worker finished it in 0\.4 s"):
            executor.submit(time.sleep, 600).result()
    assert gather(executor, [partial(abs, -1)] * 4) == [1] * 4


def test_workers_that_cannot_start_end_the_run(monkeypatch):
    monkeypatch.setattr(sys, "executable", "false")
    with Workers(1) as workers:
        errors = [workers.submit(int).exception() for _ in range(3)]
    assert [type(error) for error in errors] == [WorkerKilled, WorkerKilled, WorkerError]
    assert "no job has finished" in str(errors[2])


BUSY = """
import os, time
from sayspell.executor import Workers
with Workers(1) as workers:
    workers.submit(lambda: (print(os.getpid(), flush=True), time.sleep(600))).result()
"""


@pytest.mark.parametrize("name", ["SIGINT", "SIGKILL"])
def test_a_busy_worker_ends_with_its_client(name):
    with subprocess.Popen([sys.executable, "-c", BUSY], stderr=subprocess.PIPE) as client:
        worker = int(client.stderr.readline())
        client.send_signal(getattr(signal, name))
        client.wait(60)
        wait_until(lambda: not is_running(worker), 60)


def test_a_cluster_that_is_empty_or_gone(tmp_path):
    with dask_cluster(tmp_path, workers=0) as dask:
        with pytest.raises(WorkerError, match=f"{dask.address} has no workers"):
            Cluster(dask.address, wait_seconds=2)
        dask.start_worker("--no-nanny")
        with Cluster(dask.address, wait_seconds=120) as cluster:
            cluster._wait_seconds = 1
            with pytest.raises(WorkerError, match="have been gone for 3 s"):
                cluster.submit(die).result()
        dask.start_worker("--no-nanny")
        with Cluster(dask.address, wait_seconds=120) as cluster:
            running = cluster.submit(lambda: (tmp_path / "mark").touch() or time.sleep(600))
            wait_until((tmp_path / "mark").exists)
            dask.scheduler.kill()
            for future in running, cluster.submit(int):
                with pytest.raises(WorkerError, match="lost the connection to the scheduler"):
                    future.result(60)
        with pytest.raises(WorkerError, match=f"cannot reach a Dask scheduler at {dask.address}"):
            Cluster(dask.address, wait_seconds=0.3)


def test_a_worker_keeps_the_order_and_settings_of_the_plugins(executor):
    class Configured:
        @hookimpl
        def letters_to_sounds(self, config):
            return [Pronunciation(config.get("phones", ("B",)), 0.0)]

    frontend = Frontend(
        plugins=[HouseNames(("Z",)), Configured()],
        order=["Configured"],
        disable=["verbalize"],
        config={"Configured": {"phones": ("CH",)}},
    )
    assert executor.submit(frontend.letters_to_sounds, "xavi").result()[0].phones == ("CH",)
    assert executor.submit(frontend.normalize_token, "3").result() is None
