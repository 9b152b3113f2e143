#pragma once

#include "bubblecover/map/read_options.hpp"

namespace bubblecover {

/// Lets `read_map` take HDF5 and MATLAB files too.
ReadOptions with_all_readers(ReadOptions options = {});

}  // namespace bubblecover
