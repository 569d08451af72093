"""From what people type or keep in cells to typed values."""
