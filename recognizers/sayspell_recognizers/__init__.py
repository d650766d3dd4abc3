"""The built-in recognizers. Each loads through the `sayspell` entry-point group."""
