import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sayspell import InputError, ModelError
from sayspell.io.files import replacing
from sayspell.models.modelfile import ModelFile, open_model

WEIGHTS = np.arange(50.0)


@pytest.fixture(scope="module")
def saved(tmp_path_factory):
    path = tmp_path_factory.mktemp("models") / "toy.npz"
    ModelFile.of_parts("toy", 2, {"язык": 1}, first={"weights": WEIGHTS}).save(path)
    return path


def read(path, kind="toy", version=2):
    with open_model(path, kind, version) as file:
        return file.version, file.settings, file.part("first")["weights"].tolist()


def test_a_later_release_reads_it(saved):
    assert read(saved, version=3) == (2, {"язык": 1}, WEIGHTS.tolist())


def test_another_kind_or_a_newer_version_is_refused(saved):
    with pytest.raises(ModelError, match=r"toy\.npz: this is a toy model, not a stress model"):
        read(saved, kind="stress")
    with pytest.raises(ModelError, match=r"version 2.*upgrade"):
        read(saved, version=1)


@given(st.data())
def test_a_damaged_file_is_refused_or_reads_right(saved, data):
    content = bytearray(saved.read_bytes())
    content[data.draw(st.integers(0, len(content) - 1))] ^= data.draw(st.integers(1, 255))
    damaged = saved.with_name("damaged.npz")
    damaged.write_bytes(content[: data.draw(st.sampled_from([len(content), 100, 0]))])
    try:
        assert read(damaged) == read(saved)
    except ModelError as error:
        assert "damaged.npz" in str(error)


def test_a_pickle_is_never_loaded(tmp_path):
    import zipfile

    with zipfile.ZipFile(tmp_path / "pickled.npz", "w") as archive:
        archive.writestr("header.json", '{"kind": "toy", "version": 1, "settings": {}}')
        with archive.open("first/weights.npy", "w") as member:
            np.save(member, np.array([{}], object), allow_pickle=True)
    with pytest.raises(ModelError, match="allow_pickle"):
        read(tmp_path / "pickled.npz")


def test_an_interrupted_write_keeps_the_old_file(tmp_path):
    path = tmp_path / "model"
    path.write_bytes(b"old")
    with pytest.raises(KeyboardInterrupt), replacing(path) as file:
        file.write(b"half")
        raise KeyboardInterrupt
    assert [entry.read_bytes() for entry in tmp_path.iterdir()] == [b"old"]
    with pytest.raises(InputError, match="cannot write"), replacing(tmp_path / "no" / "model"):
        pass
