"""The model that puts learned words into another recognizer's text."""
