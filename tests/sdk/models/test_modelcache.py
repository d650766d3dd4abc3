from sayspell.models.modelcache import cached_until_changed


def test_a_file_is_loaded_again_only_when_it_has_changed(tmp_path):
    load = cached_until_changed(lambda path: [path.read_text()])
    (tmp_path / "model").write_text("old")
    assert load(tmp_path / "model") is load(tmp_path / "model")
    (tmp_path / "model").write_text("newer")
    assert load(tmp_path / "model") == ["newer"]
