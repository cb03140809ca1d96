"""The colours of every chart and page."""

INK = "#1c2733"
MUTED = "#5f6c7b"
RULE = "#e2e7ec"
ACCENT = "#1f6fb2"
LATE = "#c4281c"

# For lines and points: Okabe and Ito's hues, which colour-blind readers can tell apart.
LINES = (ACCENT, "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#6b4c9a", INK)
# For areas that carry dark text.
FILLS = (
    "#9cc7ec",
    "#f6d37a",
    "#9ad6b4",
    "#cdb4e6",
    "#f5b58c",
    "#8fdbe0",
    "#d3df8b",
    "#f2b3d0",
    "#cbb9a3",
    "#a9b0ee",
    "#dfe3e8",
    "#74b3a6",
)
LATE_FILL = "#f7b9ae"
LATE_TINT = "#fde7e3"
