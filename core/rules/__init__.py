"""The braking rules: from a typed question to a typed answer."""
