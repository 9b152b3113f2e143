#pragma once

#include <string>

#include "bubblecover/map/readers/readers.hpp"

namespace bubblecover::detail {

/// `extension`, with its dot, chooses Assimp's reader. It runs in a process of its own.
ParsedMap read_with_assimp(const Source& source, const std::string& extension);

}  // namespace bubblecover::detail
