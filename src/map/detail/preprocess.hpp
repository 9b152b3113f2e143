#pragma once

#include "bubblecover/map/readers/formats.hpp"

namespace bubblecover::detail {

/// Takes a map as it was read through the options' steps, decides what is free if the reader did
/// not, and adds warnings. Throws InputError.
void preprocess_map(ParsedMap& file, const ReadOptions& options);

}  // namespace bubblecover::detail
