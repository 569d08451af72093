"""The Excel front."""
