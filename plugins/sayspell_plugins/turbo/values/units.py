"""A parse as units: the characters that were given together, with the steps that gave them."""

from dataclasses import dataclass, field

from sayspell.decoding import EDITS, WORD_BREAKS, Cue, Parse, Step
from sayspell.text.spoken import other_word

_PREFIXES = (Cue.PREFIX, Cue.COUNT, Cue.UPPER, Cue.LOWER)


@dataclass(eq=False)
class Unit:
    """ "B as in boy", "double seven", "gmail", or a break between words, which is a space.

    `asides` are the steps since the unit before, and `edits` the cues of a slip among them.
    """

    text: str
    steps: list[Step]
    asides: list[Step] = field(default_factory=list)
    edits: list[Cue] = field(default_factory=list)

    @property
    def cues(self) -> list[Cue]:
        """The cues of its own steps."""
        return [step.cue for step in self.steps if step.cue]

    @property
    def time(self) -> float:
        """When it starts, in seconds."""
        return self.steps[0].slot.time

    @property
    def cost(self) -> float:
        """How far its steps depart from what was heard, and from the usual sense of it."""
        return max(sum(map(_cost, self.steps)), 0.0)

    @property
    def is_break(self) -> bool:
        """Whether it is a space that was said in other words, such as "last name"."""
        return any(cue in WORD_BREAKS for cue in self.cues)

    @property
    def is_mark(self) -> bool:
        """Whether it separates words, or the parts of an address."""
        return not self.text[0].isalnum()


@dataclass(frozen=True)
class Utterance:
    """The units, the steps before them, and an empty unit that holds the steps after them.

    `phrase_cost` is what the phrases of slips and word breaks cost, which no later search reads.
    """

    lead: list[Step]
    units: list[Unit]
    tail: Unit
    phrase_cost: float


def utterance_of(parse: Parse, has_words: bool) -> Utterance:
    """Group a parse's steps. With `has_words`, a word that is said after its letters ends them."""
    units: list[Unit] = []
    asides: list[Step] = []
    prefix: list[Step] = []
    for step in parse.steps:
        if has_words and step.cue == Cue.UNKNOWN and not step.text and _says_last_word(step, units):
            step = step._replace(cue=Cue.SAID_NEXT)
        if step.text:
            units += _after(asides, Unit(step.text, [*prefix, step]), is_first=not units)
            asides, prefix = [], []
        elif step.cue in _PREFIXES or (prefix and step.cue is None):
            prefix.append(step)
        elif units and _belongs_to_last(step, asides):
            units[-1].steps += [*asides, step]
            asides = []
        else:
            asides.append(step)
    tail = Unit("", [], asides + prefix, _edits(asides))
    lead = tail.asides if not units else units[0].asides
    dropped = [
        step
        for unit in [*units[1:], tail]
        for step in unit.asides * bool(unit.edits) + unit.steps * unit.is_break
    ]
    if units:
        units[0].asides = []
    return Utterance(lead, units, tail, sum(map(_cost, dropped)))


def _says_last_word(step: Step, units: list[Unit]) -> bool:
    word = "".join(unit.text for unit in units).rpartition(" ")[2]
    return len(word) > 1 and step.token == other_word(word[0])


def _belongs_to_last(step: Step, asides: list[Step]) -> bool:
    """An example, a plural ending or an accent, with the "with an" before it."""
    if step.cue is None:
        return not asides
    others = (Cue.ASIDE, Cue.UNKNOWN, Cue.ALL_UPPER, Cue.ALL_LOWER, *EDITS, *WORD_BREAKS)
    return step.cue not in others and not _edits(asides)


def _after(asides: list[Step], unit: Unit, is_first: bool) -> list[Unit]:
    """A unit with the asides before it, or after a space if they break words."""
    breaks = [place for place, step in enumerate(asides) if step.cue in WORD_BREAKS]
    if is_first or not breaks:
        unit.asides, unit.edits = asides, [] if is_first else _edits(asides)
        return [unit]
    is_slip = bool(_edits(asides))
    if is_slip and asides[breaks[-1]].cue == Cue.SAID_NEXT:
        unit.asides, unit.edits = asides, _edits(asides)
        return [unit]
    start = breaks[0] if is_slip else 0
    return [Unit(" ", asides[start:], asides[:start], _edits(asides)), unit]


def _edits(steps: list[Step]) -> list[Cue]:
    return [step.cue for step in steps if step.cue in EDITS and step.cue]


def _cost(step: Step) -> float:
    return step.slot.costs[step.token] - step.slot.costs[step.slot.best] + step.cost
