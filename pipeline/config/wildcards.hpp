#pragma once

#include <filesystem>
#include <vector>

#include "bubblecover/pipeline/config/sweep.hpp"

namespace bubblecover {

/// Replaces each variant of the environment `entry` whose `ingest.path` has wildcards by one for
/// each file that matches, as if the path were swept. A `queries.path` with as many wildcards takes
/// the same text. If it alone has wildcards, it is the one that is swept. Throws InputError if a
/// file is missing or matched twice, or there are more than `limit` variants.
std::vector<Variant> expand_wildcards(const std::vector<Variant>& variants, const JsonCursor& entry,
                                      const std::filesystem::path& folder, std::size_t limit);

}  // namespace bubblecover
