#pragma once

#include <ostream>

#include "bubblecover/pipeline/store/results_file.hpp"

namespace bubblecover {

/// A user's text as one cell of a CSV file, which a spreadsheet does not take for a formula.
std::string csv_cell(std::string text);

/// Writes every column. NaN is an empty cell, and text that a spreadsheet would take for a formula
/// gets a leading `'`.
void export_csv(const ResultsFile& results, std::ostream& out);

/// One JSON object per line.
void export_jsonl(const ResultsFile& results, std::ostream& out);

/// Every column with NaN as null, the start and the goal, and whichever arrays the row has.
Json row_as_json(const Manifest& manifest, const Rows& rows, std::size_t row);

}  // namespace bubblecover
