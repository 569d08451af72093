"""How the sheets look."""

from typing import Any

_INK, _GREY, _RULE = "#1F3864", "#595959", "#BFBFBF"
_BOX = {"border": 1, "border_color": _RULE, "valign": "vcenter"}
_WRAP = {"text_wrap": True, "valign": "top"}


class Styles:
    """The formats of one workbook."""

    def __init__(self, book: Any) -> None:
        add = book.add_format
        self.title = add({"bold": True, "font_size": 16, "font_color": _INK})
        self.subtitle = add({"bold": True, "font_size": 12, "font_color": _INK})
        self.heading = add(
            {**_BOX, "bold": True, "font_color": "white", "bg_color": _INK, "text_wrap": True}
        )
        self.bold = add({"bold": True})
        self.prose = add(_WRAP)
        self.hint = add({**_WRAP, "font_size": 9, "font_color": _GREY})
        self.notes = add({**_WRAP, "font_size": 9})
        self.label = add({"valign": "vcenter"})
        self.boxed = add({**_BOX, "text_wrap": True, "align": "left"})
        self.remark = add({**_BOX, "text_wrap": True, "font_size": 9})
        self.notes_box = add({**_BOX, **_WRAP, "font_size": 9})
        self.result = add({**_BOX, "bold": True, "align": "center"})
        self.figure = add({**_BOX, "align": "center"})
        self.verdict = add(
            {
                **_BOX,
                "bold": True,
                "font_size": 13,
                "text_wrap": True,
                "bg_color": "#EDEDED",
                "indent": 1,
            }
        )
        entry = {**_BOX, "bg_color": "#FFF9E5", "locked": False, "align": "center"}
        # Kept as text, since Polish and Czech Excel would turn a typed 21.5 into the 21st of May.
        self.input = add({**entry, "num_format": "@"})
        self.date_input = add({**entry, "num_format": "yyyy-mm-dd"})
        self.axis = add({**_BOX, "bold": True, "align": "center", "bg_color": "#D9E1F2"})
        self.single_copy = add({**_BOX, "align": "center", "italic": True})
        self.doubtful = add(
            {
                **_BOX,
                "align": "center",
                "bold": True,
                "bg_color": "#FFD966",
                "border": 2,
                "border_color": "black",
            }
        )
        self.good = add({"bg_color": "#C6EFCE", "font_color": "#006100"})
        self.bad = add({"bg_color": "#FFC7CE", "font_color": "#9C0006"})
        self.warning = add({"bg_color": "#FFEB9C", "font_color": "#7F4F00"})
