"""The browser demo: `sayspell demo`."""
