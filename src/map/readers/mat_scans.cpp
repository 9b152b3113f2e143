#include "bubblecover/map/readers/no_returns.hpp"
#include "bubblecover/map/readers/scan_map.hpp"

namespace bubblecover::detail {

ParsedMap read_mat_scans(const Source& source) {
  if (!source.options.read_mat) source.fail_missing_callback("MATLAB");
  std::vector<LaserScan> scans = source.options.read_mat(source.path, source.options);
  std::vector<LaserScan*> of_one_laser;
  for (LaserScan& scan : scans) of_one_laser.push_back(&scan);
  std::vector<std::string> warnings;
  drop_no_returns(of_one_laser, source.options, warnings);
  // The default offset is that of the laser in the Gazebo Room data set.
  return make_scan_map(std::move(scans),
                       {.sensor_offset = 0.08, .max_range = {}, .min_hit_share = 0},
                       std::move(warnings), source);
}

}  // namespace bubblecover::detail
