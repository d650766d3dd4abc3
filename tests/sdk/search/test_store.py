from concurrent.futures import ThreadPoolExecutor
from threading import Barrier

from sayspell.search._store import Piece, Store


def test_writers_that_create_one_index_at_once_all_keep_their_recordings(tmp_path):
    names, together = list("abcdefgh"), Barrier(8)

    def add(path, name):
        together.wait()
        Store(path, create=True).put(name, "stamp", [Piece(b"t", b"e", b"w")])

    with ThreadPoolExecutor(len(names)) as pool:
        for number in range(20):
            path = tmp_path / f"{number}.db"
            list(pool.map(add, [path] * len(names), names))
            assert Store(path, create=False).files() == names
