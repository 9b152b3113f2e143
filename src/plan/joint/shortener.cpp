#include "bubblecover/plan/joint/shortener.hpp"

namespace bubblecover::detail {

void Shortener::run(SearchSpace& space, CoverBuilder<any_dimension>& builder, double min_share,
                    Polyline& path) {
  space_ = &space;
  builder_ = &builder;
  path_ = &path;
  skip_corners();
  min_saving_ = min_share * path.length();
  straighten_joints();
  skip_corners();
  cut_corners();
  skip_corners();
}

// Puts `part_` in the place of the corners from `first` to `last`, if that saves enough and its
// edges can be proved. The first and last `known_edges` lie on the path already.
bool Shortener::replace(std::size_t first, std::size_t last, double min_saving,
                        std::size_t known_edges) {
  Polyline& path = *path_;
  if (!(path.length(first, last) - part_.length() > min_saving)) return false;
  if (!builder_->next_refinement()) return false;
  for (std::size_t edge = part_.size() - 1 - known_edges; edge-- > known_edges;) {
    if (!space_->prove(part_[edge], part_[edge + 1])) return false;
  }
  // A continuous joint may now arrive whole turns from where it did.
  for (std::size_t axis = 0; axis < path.dimension; ++axis) {
    const double turns = part_[part_.size() - 1][axis] - path[last][axis];
    for (std::size_t corner = last + 1; corner < path.size(); ++corner) path[corner][axis] += turns;
  }
  const auto at = [&](std::size_t corner) {
    return path.values.begin() + static_cast<std::ptrdiff_t>(corner * path.dimension);
  };
  path.values.insert(path.values.erase(at(first), at(last + 1)), part_.values.begin(),
                     part_.values.end());
  return true;
}

void Shortener::add_between(std::size_t from, std::size_t to, double share) {
  for (std::size_t axis = 0; axis < part_.dimension; ++axis)
    part_.values.push_back(Axis::between((*path_)[from][axis], (*path_)[to][axis], share));
}

// Joins each corner to the last one that it can see, the short way round.
void Shortener::skip_corners() {
  const Polyline& path = *path_;
  for (std::size_t first = 0; first + 2 < path.size(); ++first) {
    for (std::size_t last = path.size() - (first == 0 ? 2 : 1); last > first + 1; --last) {
      part_.clear(path.dimension);
      part_.add(path[first]);
      for (std::size_t axis = 0; axis < path.dimension; ++axis)
        part_.values.push_back(space_->axes[axis].nearest_to(path[first][axis], path[last][axis]));
      if (replace(first, last, -HUGE_VAL)) break;
    }
  }
}

void Shortener::cut_corners() {
  const Polyline& path = *path_;
  for (std::size_t corner = 1; corner + 1 < path.size(); ++corner) {
    for (const double share : {0.5, 0.25}) {
      part_.clear(path.dimension);
      part_.add(path[corner - 1]);
      add_between(corner, corner - 1, share);
      add_between(corner, corner + 1, share);
      part_.add(path[corner + 1]);
      if (!replace(corner - 1, corner + 1, min_saving_, 1)) continue;
      ++corner;
      break;
    }
  }
}

// Lets one joint at a time move evenly through a corner, in place of its detour.
void Shortener::straighten_joints() {
  const Polyline& path = *path_;
  for (std::size_t corner = 1; corner + 1 < path.size(); ++corner) {
    for (std::size_t axis = path.dimension; axis-- > 0;) {
      const double before = path.edge_length(corner - 1);
      if (before == 0) break;
      const double share = before / (before + path.edge_length(corner));
      part_.clear(path.dimension);
      for (std::size_t i = corner - 1; i <= corner + 1; ++i) part_.add(path[i]);
      part_[1][axis] = Axis::between(path[corner - 1][axis], path[corner + 1][axis], share);
      replace(corner - 1, corner + 1, min_saving_);
    }
  }
}

}  // namespace bubblecover::detail
