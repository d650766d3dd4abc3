"""Text and its sounds: phones, spelling tokens, names, languages, normalization and stress."""
