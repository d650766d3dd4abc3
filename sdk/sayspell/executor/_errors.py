"""How shared work fails."""

from sayspell.errors import SayspellError


class WorkerError(SayspellError):
    """The workers cannot do the work: there are none, or they lack something."""


class WorkerKilled(WorkerError):
    """One job ended every worker that tried it. Other jobs can go on."""
