"""Recipes that rebuild the shipped models from public corpora. Not part of the wheel."""
