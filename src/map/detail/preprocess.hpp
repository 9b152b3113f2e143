#pragma once

#include "bubblecover/map/readers/formats.hpp"

namespace bubblecover::detail {

/// Transforms, crops, downsamples and slices a parsed map as the options ask, decides what is free
/// if the reader did not, and adds warnings. Throws InputError.
void preprocess_map(ParsedMap& file, const ReadOptions& options);

}  // namespace bubblecover::detail
