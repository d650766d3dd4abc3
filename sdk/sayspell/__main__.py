"""`python -m sayspell`."""

from sayspell.cli import main

raise SystemExit(main())
