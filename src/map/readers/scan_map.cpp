#include "bubblecover/map/readers/scan_map.hpp"

#include <fmt/format.h>

#include "bubblecover/map/readers/no_returns.hpp"

namespace bubblecover::detail {

ParsedMap make_scan_map(std::vector<LaserScan> scans, const ScanOptions& defaults,
                        std::vector<std::string> warnings, const Source& source) {
  const ReadOptions& options = source.options;
  drop_near_returns(scans, options, warnings);
  // The options are in metres, and the scans are not scaled yet.
  ScanOptions chosen = options.scans;
  chosen.sensor_offset = chosen.sensor_offset.value_or(*defaults.sensor_offset) / options.scale;
  if (chosen.max_range) *chosen.max_range /= options.scale;
  if (!chosen.min_hit_share) chosen.min_hit_share = defaults.min_hit_share;
  const double cell_size = options.cell_size.value_or(0.05) / options.scale;
  auto [map, passers_by] = source.with_file_name_in_errors(
      [&] { return map_from_scans(scans, chosen, cell_size, options.limits); });

  ParsedMap file;
  file.warnings = std::move(warnings);
  if (passers_by > 0) {
    file.warnings.push_back(
        fmt::format("dropped {} of {} returns as passers-by, since most scans saw through them; a "
                    "min_hit_share of 0 keeps them",
                    passers_by, passers_by + map.points.size()));
  }
  file.free_space = "what the scans saw";
  if (options.unknown == Unknown::free) {
    map.mask.reset();
    file.free_space = describe(FreeSpace::everywhere);
  }
  file.map = std::move(map);
  return file;
}

}  // namespace bubblecover::detail
