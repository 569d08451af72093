"""From a typed answer to words or JSON."""
