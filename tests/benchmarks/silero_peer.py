"""silero-stress on a JSON list of lines from standard input. Run it with that package's Python."""

import json
import re
import sys
import time

import torch
from silero_stress import load_accentor

torch.set_num_threads(1)
accentor, lines = load_accentor(), json.load(sys.stdin)
accentor("Старый замок стоит на горе.")
started = time.process_time()
marked = [accentor(line) for line in lines]
seconds = time.process_time() - started
json.dump([[re.sub(r"\+(.)", "\\1\u0301", line) for line in marked], seconds], sys.stdout)
