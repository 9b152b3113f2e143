#pragma once

#include <vector>

#include "bubblecover/map/readers/readers.hpp"

namespace bubblecover::detail {

/// `defaults` fill in the scan options that are unset. `warnings` are the reader's so far.
ParsedMap make_scan_map(std::vector<LaserScan> scans, const ScanOptions& defaults,
                        std::vector<std::string> warnings, const Source& source);

}  // namespace bubblecover::detail
