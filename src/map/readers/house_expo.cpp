#include <nlohmann/json.hpp>

#include "bubblecover/io/json.hpp"
#include "bubblecover/map/readers/readers.hpp"

namespace bubblecover::detail {

ParsedMap read_house_expo(const Source& source) {
  const Json document = parse_json(source.bytes, source.name, source.options.limits);
  const JsonCursor verts = JsonCursor(document, source.name).at("verts");
  std::vector<Point<2>> corners;
  for (const JsonCursor& corner : verts.elements()) corners.emplace_back(corner.numbers(2));
  if (corners.size() < 3) verts.must("list at least 3 corners");

  Map<2> map;
  map.outlined = true;
  for (std::size_t i = 0; i < corners.size(); ++i) {
    map.facets.push_back({corners[i], corners[(i + 1) % corners.size()]});
  }
  map.bounds = surface_extent(map);
  ParsedMap file;
  file.map = std::move(map);
  file.free_space = "the inside of the floor plan";
  return file;
}

}  // namespace bubblecover::detail
