"""Kinds of value and slips: what is done to a recording around the search for one word."""
