#include "bubblecover/map/free_space/shells.hpp"

#include <algorithm>
#include <bit>
#include <numeric>
#include <span>

#include "bubblecover/geometry/detail/disjoint_sets.hpp"

namespace bubblecover::detail {
namespace {

using Corners = std::array<std::uint32_t, 3>;

// Gives each corner a vertex index. Corners that coincide up to rounding share one.
std::vector<Corners> weld_vertices(const std::vector<Facet<3>>& facets,
                                   std::uint32_t& vertex_count) {
  constexpr unsigned bits = 20;
  auto extent = Box<3>::empty();
  for (const Facet<3>& facet : facets) {
    for (const Point<3>& corner : facet) extent.include(corner);
  }
  const double steps_per_metre =
      (1U << (bits - 1)) / std::max(std::ranges::max(extent.size()), 1e-300);
  // Open addressing. A slot holds a vertex's number plus one.
  std::vector<std::uint32_t> slots(std::bit_ceil(4 * facets.size()));
  const int shift = 64 - std::countr_zero(slots.size());
  std::vector<std::uint64_t> keys;
  const auto number_of = [&](const Point<3>& corner) {
    std::uint64_t key = 0;
    // The offset keeps round coordinates away from the quantization boundaries.
    for (const double offset : corner - extent.min)
      key = key << bits | static_cast<std::uint64_t>(offset * steps_per_metre + 0.4142);
    std::size_t slot = key * 0x9E3779B97F4A7C15U >> shift;
    while (slots[slot] != 0 && keys[slots[slot] - 1] != key) slot = (slot + 1) & (slots.size() - 1);
    if (slots[slot] == 0) {
      keys.push_back(key);
      slots[slot] = keys.size();
    }
    return slots[slot] - 1;
  };
  std::vector<Corners> welded;
  welded.reserve(facets.size());
  for (const auto& [a, b, c] : facets) welded.push_back({number_of(a), number_of(b), number_of(c)});
  vertex_count = keys.size();
  return welded;
}

bool is_triangle(const Corners& corners) {
  return corners[0] != corners[1] && corners[1] != corners[2] && corners[2] != corners[0];
}

// One facet's use of an edge. Facets that extend from the edge in the same direction, such as
// duplicate faces, have the same `direction`.
struct EdgeUse {
  std::uint32_t far_vertex;
  std::uint32_t facet;
  std::uint8_t side;
  std::uint8_t direction;
};

class Edges {
 public:
  explicit Edges(const std::vector<Facet<3>>& facets) : facets_(facets) {
    std::uint32_t vertices = 0;
    corners_ = weld_vertices(facets, vertices);
    // A counting sort by the edge's lower vertex.
    starts_.resize(vertices + 2);
    for_each_side([&](std::uint32_t vertex, const EdgeUse&) { ++starts_[vertex + 2]; });
    std::partial_sum(starts_.begin(), starts_.end(), starts_.begin());
    uses_.resize(starts_.back());
    for_each_side(
        [&](std::uint32_t vertex, const EdgeUse& use) { uses_[starts_[vertex + 1]++] = use; });
    for (std::size_t vertex = 0; vertex < vertices; ++vertex)
      std::ranges::sort(uses_at(vertex), {}, &EdgeUse::far_vertex);
    for_each([&](std::span<EdgeUse> uses) { number_directions(uses); });
  }

  bool has(std::size_t facet) const { return is_triangle(corners_[facet]); }

  /// The corner that is not on the edge.
  std::uint32_t apex(const EdgeUse& use) const { return corners_[use.facet][(use.side + 2) % 3]; }

  /// Calls `visit` with the uses of each edge.
  template <class Visit>
  void for_each(Visit visit) {
    for (std::size_t vertex = 0; vertex + 2 < starts_.size(); ++vertex) {
      for (std::span<EdgeUse> rest = uses_at(vertex); !rest.empty();) {
        std::size_t count = 1;
        while (count < rest.size() && rest[count].far_vertex == rest[0].far_vertex) ++count;
        visit(rest.first(count));
        rest = rest.subspan(count);
      }
    }
  }

 private:
  std::span<EdgeUse> uses_at(std::size_t vertex) {
    return std::span(uses_).subspan(starts_[vertex], starts_[vertex + 1] - starts_[vertex]);
  }

  template <class Visit>
  void for_each_side(Visit visit) const {
    for (std::uint32_t facet = 0; facet < corners_.size(); ++facet) {
      for (std::uint8_t side = 0; side < 3 && has(facet); ++side) {
        const auto [low, high] =
            std::minmax(corners_[facet][side], corners_[facet][(side + 1) % 3]);
        visit(low, EdgeUse{high, facet, side, 0});
      }
    }
  }

  void number_directions(std::span<EdgeUse> uses) {
    // About 6 degrees: the two ways to split a quad that is not quite flat count as one.
    constexpr double min_cosine = 0.995;
    constexpr std::size_t max_directions = 255;
    normals_.clear();
    const Facet<3>& first = facets_[uses[0].facet];
    const Point<3> start = first[uses[0].side];
    const Point<3> edge = first[(uses[0].side + 1) % 3] - start;
    for (EdgeUse& use : uses) {
      const Point<3> normal = cross(edge, facets_[use.facet][(use.side + 2) % 3] - start);
      const auto same = std::ranges::find_if(normals_, [&](const Point<3>& other) {
        const double along = dot(normal, other);
        return along > 0 && along > min_cosine * norm(normal) * norm(other);
      });
      use.direction = static_cast<std::uint8_t>(same - normals_.begin());
      if (same == normals_.end() && normals_.size() < max_directions) normals_.push_back(normal);
    }
  }

  const std::vector<Facet<3>>& facets_;
  std::vector<Corners> corners_;
  std::vector<std::size_t> starts_;
  std::vector<EdgeUse> uses_;
  std::vector<Point<3>> normals_;
};

// Flags each group of facets that has a boundary edge: one from which all of the group's facets
// extend in the same direction. A group's index is that of its lowest facet.
std::vector<bool> groups_with_boundary(Edges& edges, DisjointSets& groups, std::size_t facets) {
  std::vector<bool> has_boundary(facets);
  std::vector<std::pair<std::uint32_t, std::uint8_t>> found;
  edges.for_each([&](std::span<const EdgeUse> uses) {
    // Two faces that meet at an angle are always in one group.
    if (uses.size() == 2 && uses[1].direction == 1) return;
    found.clear();
    for (const EdgeUse& use : uses) found.emplace_back(groups.find(use.facet), use.direction);
    std::ranges::sort(found);
    for (std::size_t first = 0, last = 0; first < found.size(); first = ++last) {
      while (last + 1 < found.size() && found[last + 1].first == found[first].first) ++last;
      if (found[first].second == found[last].second) has_boundary[found[first].first] = true;
    }
  });
  return has_boundary;
}

}  // namespace

std::vector<Shell> find_shells(const std::vector<Facet<3>>& facets) {
  if (facets.size() < 4) return {};
  Edges edges(facets);
  // Facets are merged in three rounds: across manifold edges, then across edges with two
  // directions, then across all others. A group stops growing once it has no boundary, so a box
  // that shares an edge with its room is closed before the two could merge.
  const auto has_two_faces = [&](std::span<const EdgeUse> uses) {
    const auto other = std::ranges::find_if(
        uses, [&](const EdgeUse& use) { return edges.apex(use) != edges.apex(uses[0]); });
    return std::all_of(other, uses.end(), [&](const EdgeUse& use) {
      return edges.apex(use) == edges.apex(uses[0]) || edges.apex(use) == edges.apex(*other);
    });
  };
  const auto has_two_directions = [](std::span<const EdgeUse> uses) {
    return std::ranges::max(uses, {}, &EdgeUse::direction).direction < 2;
  };
  DisjointSets groups(facets.size());
  std::vector<bool> has_boundary(facets.size(), true);
  for (int round = 0; round < 3; ++round) {
    bool has_grown = round == 0;
    edges.for_each([&](std::span<const EdgeUse> uses) {
      if (round == 0 ? !has_two_faces(uses)
                     : uses.size() < 3 || (round == 1 && !has_two_directions(uses)))
        return;
      // Only open groups are merged, so `has_boundary` stays true for the merged group's root.
      const EdgeUse* last = nullptr;
      for (const EdgeUse& use : uses) {
        if (!has_boundary[groups.find(use.facet)]) continue;
        if (last != nullptr) groups.join(last->facet, use.facet);
        has_grown = has_grown || last != nullptr;
        last = &use;
      }
    });
    if (has_grown) has_boundary = groups_with_boundary(edges, groups, facets.size());
  }

  std::vector<Shell> shells;
  std::vector<std::uint32_t> shell_of(facets.size());
  for (std::uint32_t facet = 0; facet < facets.size(); ++facet) {
    const std::uint32_t group = groups.find(facet);
    if (!edges.has(facet) || has_boundary[group]) continue;
    if (group == facet) {
      shell_of[group] = shells.size();
      shells.emplace_back();
    }
    shells[shell_of[group]].facets.push_back(facet);
  }
  return shells;
}

}  // namespace bubblecover::detail
