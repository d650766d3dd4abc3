"""What trainers share: letter-to-phone alignment and held-out sets."""
