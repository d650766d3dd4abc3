"""The executors' errors."""

from sayspell.errors import SayspellError


class WorkerError(SayspellError):
    """No work can be done: there are no workers, or they lack a package or a model."""


class WorkerKilled(WorkerError):
    """One job killed or hung every worker that tried it. Other jobs can go on."""


class Overdue(Exception):
    """One try of a job ran past its time limit."""
