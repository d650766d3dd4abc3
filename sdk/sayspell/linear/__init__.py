"""The log-linear (maximum entropy) model that the built-in methods share.

A model scores each candidate as a weighted sum of hashed features and normalizes over a group of
candidates. For a ranker the candidates are the alternatives, and for a classifier the classes. A
binary model has two: one with the features, for yes, and an empty one, for no.
"""

from sayspell.linear._features import Features, Rows, feature_index
from sayspell.linear._groups import Choice, Groups
from sayspell.linear._induction import induce_features
from sayspell.linear._model import LinearModel
from sayspell.linear._objectives import Objective, any_correct, every_correct
from sayspell.linear._optimizers import fit_lbfgs
from sayspell.linear._scaling import fit_scaling
from sayspell.linear._sgd import fit_classifier, fit_sgd

__all__ = [
    "Choice", "Features", "Groups", "LinearModel", "Objective", "Rows", "any_correct",
    "every_correct", "feature_index", "fit_classifier", "fit_lbfgs", "fit_scaling", "fit_sgd",
    "induce_features",
]  # fmt: skip
