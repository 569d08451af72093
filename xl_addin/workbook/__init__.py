"""The macro-free workbook that needs no install."""
