"""The classifier of what a person answers in the dialogue."""
