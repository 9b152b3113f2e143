#include "bubblecover/cover/bubble_index.hpp"

#include "bubblecover/cover/detail/bubble_forest.hpp"

namespace bubblecover {

template <int Dim>
BubbleIndex<Dim>::BubbleIndex() : forest_(std::make_unique<detail::BubbleForest>()) {}

template <int Dim>
BubbleIndex<Dim>::BubbleIndex(BubbleIndex&& other) noexcept = default;

template <int Dim>
BubbleIndex<Dim>& BubbleIndex<Dim>::operator=(BubbleIndex&& other) noexcept = default;

template <int Dim>
BubbleIndex<Dim>::~BubbleIndex() = default;

template <int Dim>
void BubbleIndex<Dim>::clear() {
  forest_->clear();
}

template <int Dim>
void BubbleIndex<Dim>::add(const Bubble<Dim>& bubble) {
  forest_->append(bubble.center, bubble.radius);
  forest_->flush_long_tail();
}

template <int Dim>
void BubbleIndex<Dim>::assign(const Cover<Dim>& cover) {
  forest_->clear();
  for (std::size_t i = 0; i < cover.size(); ++i) forest_->append(cover[i].center, cover.radii[i]);
  forest_->flush_long_tail();
}

template <int Dim>
Bubble<Dim> BubbleIndex<Dim>::operator[](std::uint32_t number) const {
  const std::span<const double> record = forest_->record(number);
  return {Point<Dim>(record.first(record.size() - 1)), record.back()};
}

template <int Dim>
bool BubbleIndex<Dim>::covers(const Point<Dim>& point, double depth) const {
  return detail::scan_covers(*forest_, point.data(), depth);
}

template <int Dim>
std::optional<std::uint32_t> BubbleIndex<Dim>::nearest_from_outside(const Point<Dim>& point) const {
  const std::uint32_t nearest = detail::scan_nearest(*forest_, point.data());
  if (nearest == detail::PackedTree::no_item) return std::nullopt;
  return nearest;
}

template <int Dim>
bool BubbleIndex<Dim>::overlaps_any(const Bubble<Dim>& bubble) const {
  return detail::scan_overlaps(*forest_, bubble.center.data(), bubble.radius, nullptr);
}

template <int Dim>
void BubbleIndex<Dim>::find_overlapping(const Bubble<Dim>& bubble,
                                        std::vector<std::uint32_t>& found) const {
  found.clear();
  detail::scan_overlaps(*forest_, bubble.center.data(), bubble.radius, &found);
}

template class BubbleIndex<2>;
template class BubbleIndex<3>;
template class BubbleIndex<any_dimension>;

}  // namespace bubblecover
