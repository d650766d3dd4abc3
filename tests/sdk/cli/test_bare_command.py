def test_with_no_command_it_lists_them(cli):
    outcome = cli()
    assert (outcome.status, outcome.out) == (2, "")
    assert all(f"\n    {name} " in outcome.err for name in ("learn", "talk", "lexicon"))
