"""The model file format, and caches of loaded models."""
