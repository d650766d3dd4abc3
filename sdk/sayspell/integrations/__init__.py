"""Thin layers between sayspell and assistant frameworks. Each needs its own extra."""
