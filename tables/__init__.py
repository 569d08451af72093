"""Data only: a folder a rulebook. See docs/adding-an-edition.md."""
