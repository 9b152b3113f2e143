"""Figures, tables and one offline page for any result.

`results` is what `bubblecover.load` gives, or a list of several. `where` maps a key to the value to
keep, or to a list of them. What the results do not have raises `SelectionError`.
"""

from bubblecover.report._compare import compare
from bubblecover.report._folder import write_report
from bubblecover.report._keys import SelectionError
from bubblecover.report._public_plots import (
    plot_boxes,
    plot_cost,
    plot_hardest_maps,
    plot_heatmap,
    plot_iterations,
    plot_length,
    plot_map,
    plot_reachable_area,
    plot_success,
    plot_sweep,
)
from bubblecover.report._public_tables import (
    latex_table,
    maps_table,
    paired_table,
    pooled_paired_table,
    pooled_table,
    summary_table,
    worst_table,
)

__all__ = [
    "SelectionError",
    "compare",
    "latex_table",
    "maps_table",
    "paired_table",
    "plot_boxes",
    "plot_cost",
    "plot_hardest_maps",
    "plot_heatmap",
    "plot_iterations",
    "plot_length",
    "plot_map",
    "plot_reachable_area",
    "plot_success",
    "plot_sweep",
    "pooled_paired_table",
    "pooled_table",
    "summary_table",
    "worst_table",
    "write_report",
]
