#include "bubblecover/pipeline/store/format.hpp"

#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "bubblecover/io/error.hpp"

namespace bubblecover {

void check_format(const Group& file, const std::filesystem::path& path) {
  const Json version = file.attribute("format_version");
  if (!version.is_number_integer() || version < 1) {
    throw InputError(path.string() + ": not written by bubblecover: it has no format_version");
  }
  if (version > format_version) {
    throw InputError(fmt::format(
        "{}: format version {} is newer than this program's {}; upgrade bubblecover to open it",
        path.string(), version.dump(), format_version));
  }
}

}  // namespace bubblecover
