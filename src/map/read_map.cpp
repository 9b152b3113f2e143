#include "bubblecover/map/read_map.hpp"

#include "bubblecover/io/file.hpp"
#include "bubblecover/map/detail/preprocess.hpp"
#include "bubblecover/map/readers/formats.hpp"

namespace bubblecover {

std::vector<std::string> map_formats() {
  std::vector<std::string> names;
  for (const detail::Format& format : detail::formats()) names.emplace_back(format.name);
  return names;
}

std::vector<std::string> map_format_summaries() {
  std::vector<std::string> summaries;
  for (const detail::Format& format : detail::formats()) summaries.emplace_back(format.summary);
  return summaries;
}

MapFile read_map(const std::filesystem::path& path, const ReadOptions& options) {
  return parse_map(path, read_file(path, options.limits), options);
}

MapFile parse_map(const std::filesystem::path& path, std::string bytes,
                  const ReadOptions& options) {
  detail::ParsedMap file = detail::read_bytes(path, std::move(bytes), options);
  detail::Source{path, path.string(), {}, options}.with_file_name_in_errors(
      [&] { detail::preprocess_map(file, options); });
  return std::move(static_cast<MapFile&>(file));
}

}  // namespace bubblecover
