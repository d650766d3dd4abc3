import os

# `make test-home-assistant` installs it, and names its Python.
collect_ignore_glob = [] if os.environ.get("HOME_ASSISTANT_PYTHON") else ["test_*.py"]
