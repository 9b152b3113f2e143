#include "bubblecover/pipeline/output/map_facts.hpp"

#include "bubblecover/map/moveit.hpp"

namespace bubblecover {
namespace {

constexpr int free_share_samples = 40'000;

template <int Dim>
double free_share(const Field<Dim>& exact) {
  Random random(0);
  int free = 0;
  for (int i = 0; i < free_share_samples; ++i) {
    if (exact.distance(random.point_in(exact.bounds())) > 0) ++free;
  }
  return static_cast<double>(free) / free_share_samples;
}

template <int Dim>
Json facts_of(const LoadedMap& loaded, const FieldPointer<Dim>& exact) {
  const MapFile& file = loaded.ingested.file;
  const auto& map = std::get<Map<Dim>>(file.map);
  const auto list = [](const Point<Dim>& point) {
    return std::vector<double>(point.begin(), point.end());
  };
  Json facts{{"path", loaded.path.string()},
             {"format", file.format},
             {"dimension", Dim},
             {"bounds", {{"min", list(map.bounds.min)}, {"max", list(map.bounds.max)}}},
             {"extent", list(map.bounds.size())},
             {"counts",
              {{"points", map.points.size()},
               {Dim == 2 ? "edges" : "triangles", map.facets.size()},
               {"boxes", map.blocks.size() + map.tilted_blocks.size()},
               {"spheres", map.balls.size()},
               {"cylinders", map.cylinders.size()},
               {"ellipsoids", map.ellipsoids.size()},
               {"cells", map.mask ? map.mask->grid.cells() : 0},
               {"free_cells", map.mask ? map.mask->free.count() : 0},
               {"unknown_cells", file.unknown_cells}}},
             {"free_space", file.free_space},
             {"free_share", free_share(*exact)},
             {"sha256", loaded.ingested.sha256},
             {"warnings", file.warnings}};
  if (map.mask) facts["cell_size"] = map.mask->grid.cell_size;
  if (map.point_radius > 0) facts["point_radius"] = map.point_radius;
  if (file.moveit) {
    const auto names = [](const auto& objects) {
      Json all = Json::array();
      for (const auto& object : objects) all.push_back(object.name);
      return all;
    };
    facts["objects"] = names(file.moveit->objects);
    facts["held_objects"] = names(file.moveit->state.held_objects);
  }
  return facts;
}

}  // namespace

Json map_facts(const LoadedMap& map) {
  return std::visit([&](const auto& exact) { return facts_of(map, exact); }, map.exact);
}

}  // namespace bubblecover
