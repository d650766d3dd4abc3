"""Reading and writing users' files: safe writes, encodings, tables, manifests, dictionaries."""
