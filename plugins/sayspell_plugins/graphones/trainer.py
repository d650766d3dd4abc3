"""`sayspell train graphones`. Nothing heavy is imported until it runs."""

from argparse import ArgumentParser, Namespace

from sayspell import Frontend, Trainer
from sayspell.io.dictionaries import DICTIONARY_HELP


def _add_arguments(parser: ArgumentParser) -> None:
    parser.epilog = DICTIONARY_HELP


def _train(arguments: Namespace, frontend: Frontend) -> dict[str, float]:
    from sayspell_plugins.graphones.train import train_from_dictionary

    executor = getattr(arguments, "executor", None)
    return train_from_dictionary(arguments.data, arguments.output, executor)


TRAINER = Trainer(
    "graphones", "letters to sounds and back", _train, _add_arguments, model_kind="graphones"
)
