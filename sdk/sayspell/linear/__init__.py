"""The one linear model that every method stands on.

A model scores each candidate as a weighted sum of hashed features and normalizes over a group of
candidates. A ranker's group is its alternatives, a classifier's is its classes, and a yes-or-no
model's is the features against an empty candidate.
"""

from sayspell.linear._features import Features, Rows, feature_index
from sayspell.linear._groups import Choice, Groups
from sayspell.linear._induction import induce_features
from sayspell.linear._model import LinearModel
from sayspell.linear._objectives import Objective, any_correct, every_correct
from sayspell.linear._optimizers import fit_lbfgs
from sayspell.linear._scaling import fit_scaling
from sayspell.linear._sgd import fit_sgd

__all__ = [
    "Choice", "Features", "Groups", "LinearModel", "Objective", "Rows", "any_correct",
    "every_correct", "feature_index", "fit_lbfgs", "fit_scaling", "fit_sgd", "induce_features",
]  # fmt: skip
