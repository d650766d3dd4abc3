from tests.hook_reference import PAGE, reference


def test_the_page_is_current():
    assert PAGE.read_text("utf-8") == reference(), "run python -m tests.hook_reference"
