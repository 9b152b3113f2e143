#pragma once

#include "bubblecover/plan/joint/search_space.hpp"

namespace bubblecover::detail {

/// Shortens a proved path. Each change is proved before it is made, so the path stays valid
/// wherever the budget ends.
class Shortener {
 public:
  /// A change is tried only if it removes a corner, or saves `min_share` of the length. Each that
  /// is tried counts as an iteration of the builder.
  void run(SearchSpace& space, CoverBuilder<any_dimension>& builder, double min_share,
           Polyline& path);

 private:
  void skip_corners();
  void straighten_joints();
  void cut_corners();
  bool replace(std::size_t first, std::size_t last, double min_saving, std::size_t known_edges = 0);
  void add_between(std::size_t from, std::size_t to, double share);

  SearchSpace* space_ = nullptr;
  CoverBuilder<any_dimension>* builder_ = nullptr;
  Polyline* path_ = nullptr;
  double min_saving_ = 0;
  /// The candidate for a part of the path, with both its ends.
  Polyline part_;
};

}  // namespace bubblecover::detail
