"""The author's changes to the generated text, kept as quotations and what takes their place."""
