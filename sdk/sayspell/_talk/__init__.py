"""The dialogue in a terminal: `sayspell talk`."""
