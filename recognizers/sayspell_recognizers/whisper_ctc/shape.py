"""The sizes that training and inference share."""

from pathlib import Path

TAPPED_LAYERS = (4, 6)
"""The encoder layers whose outputs the heads read, side by side."""
FEATURES = 512 * len(TAPPED_LAYERS)
FRAME_SAMPLES = 320

WIDTH = 256
DILATIONS = (1, 2, 4, 8, 1, 2, 4, 1)

SHIPPED_HEADS = Path(__file__).with_name("heads.npz")
HEADS_KIND, HEADS_VERSION = "whisper-ctc-heads", 2
"""Version 1 has no keywords among its tokens."""
