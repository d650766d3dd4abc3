import pytest

from sayspell import Frontend, hookimpl
from sayspell.text.phones import without_stress
from sayspell_plugins.turbo.sounds import ignoring_stress


class Stresser:
    asked = 0

    @hookimpl
    def predict_stress(self):
        self.asked += 1


@pytest.mark.parametrize("spelling", ["kowalski", "zorbadino", "mary-anthea o'blenk", "b2b"])
def test_only_the_stress_differs_and_no_plugin_is_asked_for_it(spelling):
    def answers(frontend):
        usual = frontend.letters_to_sounds(spelling, 8)
        heard = frontend.score_pronunciation(spelling, "Z AO R B AH D IY N UW")
        return [(without_stress(way.phones), way.log_prob) for way in (*usual, heard)]

    stresser = Stresser()
    frontend = Frontend(plugins=[stresser])
    quick = answers(ignoring_stress(frontend))
    assert stresser.asked == 0
    assert quick == answers(frontend)
    assert stresser.asked > 0
