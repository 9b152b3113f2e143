#pragma once

#include <filesystem>

#include "bubblecover/pipeline/experiment/experiment.hpp"

namespace bubblecover {

/// Caches fitted fields in a folder, which several processes and experiments may share. A damaged
/// or unwritable file only causes a warning, and the field is fitted again.
FieldCache folder_cache(const std::filesystem::path& folder, const Log& log);

}  // namespace bubblecover
