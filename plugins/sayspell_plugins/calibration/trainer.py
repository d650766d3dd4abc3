"""`sayspell train calibrator`. Nothing heavy is imported until it runs."""

from argparse import ArgumentParser, Namespace

from sayspell import Frontend, Trainer


def _add_arguments(parser: ArgumentParser) -> None:
    parser.epilog = (
        "DATA is a table with the columns query, raw and correct, or the lines of "
        "`sayspell search --json` with the key correct added."
    )
    parser.add_argument(
        "--method", choices=("joint", "paper"), default="joint", help="the features (default joint)"
    )
    parser.add_argument(
        "--rho",
        type=float,
        help="a query's i-th best hit weighs RHO^i (default 1, or 0.9 for the paper's method)",
    )


def _train(arguments: Namespace, frontend: Frontend) -> dict[str, float]:
    from sayspell_plugins.calibration.judged import train_from_file

    rho = {"joint": 1.0, "paper": 0.9}[arguments.method] if arguments.rho is None else arguments.rho
    return train_from_file(arguments.data, arguments.output, frontend, arguments.method, rho)


TRAINER = Trainer(
    "calibrator", "confidences for search hits", _train, _add_arguments, model_kind="calibrator"
)
