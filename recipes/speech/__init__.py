"""Real and synthetic speech for training and measuring the recognizers."""
