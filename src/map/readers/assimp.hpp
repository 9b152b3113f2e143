#pragma once

#include <string>

#include "bubblecover/map/readers/readers.hpp"

namespace bubblecover::detail {

/// `extension`, with its dot, chooses Assimp's importer. Assimp runs in a child process, since a
/// damaged file can crash it.
ParsedMap read_with_assimp(const Source& source, const std::string& extension);

}  // namespace bubblecover::detail
