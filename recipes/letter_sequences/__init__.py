"""The recipe of the letter-sequence models."""
