"""The ranker of homographs."""
