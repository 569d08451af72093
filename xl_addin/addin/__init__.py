"""The xlwings add-in for Excel on Windows."""
