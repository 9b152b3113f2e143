#pragma once

#include <span>

#include "bubblecover/map/readers/make_map.hpp"
#include "bubblecover/map/readers/ply_header.hpp"

namespace bubblecover::detail {

struct PlyBody {
  IndexedMesh mesh;
  /// The requested extra properties, vertex by vertex. 0 for a property that the file lacks.
  std::vector<double> properties;
  bool is_single_precision = false;
  std::vector<std::string> warnings;
};

PlyBody read_ply_body(const Source& source, const PlyHeader& header,
                      std::span<const std::string_view> extra_properties = {});

/// Whether the vertices are Gaussian splats, plain or compressed.
bool has_splats(const PlyHeader& header);

}  // namespace bubblecover::detail
