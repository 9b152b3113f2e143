#include "bubblecover/cover/reusable/backbone.hpp"

#include <algorithm>

namespace bubblecover::detail {

template <int Dim>
Backbone<Dim>::Backbone(const Cover<Dim>& all, std::span<const std::uint32_t> parents) {
  for (std::size_t number = 0; number < all.size(); ++number) {
    if (parents[number] == number) cover.add(all[number]);
  }
  index.assign(cover);
}

template <int Dim>
void Backbone<Dim>::append_edges(const Bubble<Dim>& bubble, std::vector<Edge>& edges) const {
  thread_local std::vector<std::uint32_t> found;
  index.find_overlapping(bubble, found);
  std::ranges::sort(found);
  for (const std::uint32_t to : found)
    edges.push_back({to, distance(bubble.center, cover[to].center)});
}

template struct Backbone<2>;
template struct Backbone<3>;
template struct Backbone<any_dimension>;

}  // namespace bubblecover::detail
