import pytest

from sayspell.executor import Cluster, Workers
from tests.cluster import dask_cluster


@pytest.fixture(scope="package")
def dask(tmp_path_factory):
    with dask_cluster(tmp_path_factory.mktemp("dask"), workers=2) as started:
        Cluster(started.address, wait_seconds=120).shutdown()  # until a worker is there
        yield started


@pytest.fixture(scope="package", params=["workers", "cluster"])
def executor(request):
    if request.param == "workers":
        opened = Workers(2)
    else:
        opened = Cluster(request.getfixturevalue("dask").address, wait_seconds=120)
    with opened:
        yield opened
