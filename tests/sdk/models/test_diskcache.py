import numpy as np
import pytest

from sayspell.models.diskcache import kept_arrays, named_after

ARRAYS = {
    "records": np.array([(1, 0.5), (2, -1.0)], [("symbol", np.int32), ("log_prob", np.float32)]),
    "odd": np.arange(3, dtype=np.uint8),
    "none": np.zeros(0),
    "words": np.array(["a", "x:K S", "ё"]),
}


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("SAYSPELL_CACHE", str(tmp_path / "cache"))
    return tmp_path / "cache"


def assert_same(arrays):
    assert list(arrays) == list(ARRAYS)
    for name, array in arrays.items():
        np.testing.assert_array_equal(array, ARRAYS[name], strict=True)
        assert array.flags.writeable and array.flags.aligned


def test_arrays_are_made_once(cache):
    assert_same(kept_arrays("model", lambda: ARRAYS))
    assert_same(kept_arrays("model", lambda: pytest.fail("made again")))


def test_changing_an_array_leaves_the_cache_as_it_was(cache):
    kept_arrays("model", lambda: ARRAYS)
    kept_arrays("model", dict)["odd"][:] = 9
    assert_same(kept_arrays("model", dict))


@pytest.mark.parametrize(
    "damage",
    [
        lambda old: b"",
        lambda old: bytes(4),
        lambda old: old[:-9],
        lambda old: b"\1" + old[1:],
        lambda old: old[:-5] + bytes([old[-5] ^ 1]) + old[-4:],
    ],
)
def test_a_damaged_copy_is_made_anew(cache, damage):
    kept_arrays("model", lambda: ARRAYS)
    for path in [cache / "model/names.crc", *cache.glob("model/*.npy")]:
        whole = path.read_bytes()
        path.write_bytes(damage(whole))
        assert_same(kept_arrays("model", lambda: ARRAYS))
        assert path.read_bytes() == whole


def test_without_a_cache_the_arrays_are_the_same(cache):
    cache.write_text("a file in the folder's place")
    assert_same(kept_arrays("model", lambda: ARRAYS))


def test_a_name_follows_the_contents_and_the_settings(tmp_path):
    one, other = tmp_path / "one", tmp_path / "other"
    one.write_text("same")
    other.write_text("same")
    assert named_after("m", one) == named_after("m", other) != named_after("m", other, 2)
    other.write_text("some")
    assert named_after("m", one) != named_after("m", other)
