#include "bubblecover/robot/model/detail/closed_mesh.hpp"

#include <map>
#include <numeric>

#include "bubblecover/geometry/detail/rotations.hpp"
#include "bubblecover/map/detail/solids.hpp"

namespace bubblecover::detail {
namespace {

using Corners = std::array<int, 3>;
using Edge = std::pair<int, int>;

struct WeldedMesh {
  std::vector<Point<3>> vertices;
  std::vector<Corners> faces;
};

// Leaves out faces with a repeated vertex, and the second copy of a two-sided face.
WeldedMesh weld(const std::vector<Facet<3>>& triangles) {
  WeldedMesh mesh;
  std::map<std::array<double, 3>, int> numbers;
  std::map<Corners, int> copies;
  for (const Facet<3>& triangle : triangles) {
    Corners face;
    for (int i = 0; i < 3; ++i) {
      const Point<3>& p = triangle[i];
      const auto [entry, is_new] = numbers.try_emplace({p[0], p[1], p[2]}, mesh.vertices.size());
      if (is_new) mesh.vertices.push_back(p);
      face[i] = entry->second;
    }
    Corners sorted = face;
    std::ranges::sort(sorted);
    if (sorted[0] != sorted[1] && sorted[1] != sorted[2]) {
      mesh.faces.push_back(face);
      ++copies[sorted];
    }
  }
  // Where only some faces are doubled, they lie between two closed parts and cancel.
  if (std::ranges::any_of(copies, [](const auto& each) { return each.second == 1; })) return mesh;
  std::erase_if(mesh.faces, [&](Corners face) {
    std::ranges::sort(face);
    return --copies[face] > 0;
  });
  return mesh;
}

Edge edge_of(const Corners& face, int i) { return {face[i], face[(i + 1) % 3]}; }
Edge undirected(const Edge& edge) { return std::minmax(edge.first, edge.second); }

// Within each patch that hangs together by edges, the majority decides which way the faces turn.
void orient(std::vector<Corners>& faces) {
  std::map<Edge, std::vector<std::pair<int, bool>>> users;
  for (int face = 0; face < std::ssize(faces); ++face) {
    for (int i = 0; i < 3; ++i) {
      const Edge edge = edge_of(faces[face], i);
      users[undirected(edge)].emplace_back(face, edge.first < edge.second);
    }
  }
  std::vector<int> signs(faces.size(), 0);
  for (int seed = 0; seed < std::ssize(faces); ++seed) {
    if (signs[seed] != 0) continue;
    signs[seed] = 1;
    std::vector<int> patch{seed};
    int balance = 0;
    for (std::size_t next = 0; next < patch.size(); ++next) {
      const int face = patch[next];
      balance += signs[face];
      for (int i = 0; i < 3; ++i) {
        const auto& pair = users[undirected(edge_of(faces[face], i))];
        const int other = pair[0].first == face ? pair.back().first : pair[0].first;
        if (pair.size() != 2 || signs[other] != 0) continue;
        signs[other] = pair[0].second == pair[1].second ? -signs[face] : signs[face];
        patch.push_back(other);
      }
    }
    for (const int face : patch) {
      if ((signs[face] < 0) != (balance < 0)) std::swap(faces[face][0], faces[face][1]);
    }
  }
}

std::vector<Facet<3>> lids_of(const WeldedMesh& mesh) {
  std::map<Edge, int> excess;
  for (const Corners& face : mesh.faces) {
    for (int i = 0; i < 3; ++i) {
      const Edge edge = edge_of(face, i);
      excess[undirected(edge)] += edge.first < edge.second ? 1 : -1;
    }
  }
  std::erase_if(excess, [](const auto& each) { return each.second == 0; });
  std::vector<int> parents(mesh.vertices.size());
  std::iota(parents.begin(), parents.end(), 0);
  const auto rim_of = [&](int vertex) {
    while (parents[vertex] != vertex) vertex = parents[vertex] = parents[parents[vertex]];
    return vertex;
  };
  for (const auto& [edge, count] : excess) parents[rim_of(edge.first)] = rim_of(edge.second);
  std::map<int, std::pair<Point<3>, double>> sums;
  for (const auto& [edge, count] : excess) {
    auto& [sum, weight] = sums[rim_of(edge.first)];
    sum = sum + mesh.vertices[edge.first] + mesh.vertices[edge.second];
    weight += 2;
  }
  std::vector<Facet<3>> lids;
  for (const auto& [edge, count] : excess) {
    const auto& [sum, weight] = sums[rim_of(edge.first)];
    Facet<3> lid{mesh.vertices[edge.first], mesh.vertices[edge.second], (1 / weight) * sum};
    if (count > 0) std::swap(lid[0], lid[1]);
    lids.insert(lids.end(), std::abs(count), lid);
  }
  return lids;
}

// Twice the area of (a, b, point) seen from above. Swapping a and b changes exactly its sign.
double area_from_above(const Point<3>& a, const Point<3>& b, const Point<3>& point) {
  return (a[0] - point[0]) * (b[1] - point[1]) - (a[1] - point[1]) * (b[0] - point[0]);
}

// A point on an edge belongs to just one of the two triangles.
bool is_left_of(const Point<3>& a, const Point<3>& b, double area) {
  return area != 0 ? area > 0 : std::pair(a[1], a[0]) < std::pair(b[1], b[0]);
}

}  // namespace

ClosedMesh::ClosedMesh(const std::vector<Facet<3>>& triangles)
    : triangles_(triangles), skew_(roll_pitch_yaw({0.0137, 0.0241, 0.0079})) {
  WeldedMesh mesh = weld(triangles);
  orient(mesh.faces);
  skewed_ = lids_of(mesh);
  for (const auto& [a, b, c] : skewed_) has_holes_ = has_holes_ || norm(cross(b - a, c - a)) > 1e-7;
  triangles_.insert(triangles_.end(), skewed_.begin(), skewed_.end());
  for (const auto& [a, b, c] : mesh.faces)
    skewed_.push_back({mesh.vertices[a], mesh.vertices[b], mesh.vertices[c]});
  for (Facet<3>& triangle : skewed_) {
    for (Point<3>& corner : triangle) box_.include(corner = skew_.turn(corner));
  }
  side_ = std::clamp(static_cast<int>(std::sqrt(skewed_.size())), 1, 64);
  bins_.resize(static_cast<std::size_t>(side_) * side_);
  for (int i = 0; i < std::ssize(skewed_); ++i) {
    const Box<3> box = facet_box<3>(skewed_[i]);
    for (int x = bin_of(box.min[0], 0); x <= bin_of(box.max[0], 0); ++x) {
      for (int y = bin_of(box.min[1], 1); y <= bin_of(box.max[1], 1); ++y)
        bins_[x * side_ + y].push_back(i);
    }
  }
}

int ClosedMesh::bin_of(double coordinate, int axis) const {
  const double width = std::max(box_.max[axis] - box_.min[axis], 1e-300);
  return std::min(static_cast<int>((coordinate - box_.min[axis]) / width * side_), side_ - 1);
}

bool ClosedMesh::contains(const Point<3>& point) const {
  const Point<3> p = skew_.turn(point);
  if (box_.depth(p) == 0) return false;
  int winding = 0;
  for (const int i : bins_[bin_of(p[0], 0) * side_ + bin_of(p[1], 1)]) {
    const auto& [a, b, c] = skewed_[i];
    const Point<3> areas{area_from_above(b, c, p), area_from_above(c, a, p),
                         area_from_above(a, b, p)};
    const bool faces_up = is_left_of(b, c, areas[0]);
    if (is_left_of(c, a, areas[1]) != faces_up || is_left_of(a, b, areas[2]) != faces_up) continue;
    const double height = dot(areas, {a[2] - p[2], b[2] - p[2], c[2] - p[2]});
    if (faces_up ? height > 0 : height < 0) winding += faces_up ? 1 : -1;
  }
  return winding != 0;
}

}  // namespace bubblecover::detail
