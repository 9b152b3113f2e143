#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "bubblecover/cover/bubble_index.hpp"
#include "bubblecover/cover/reusable/graph.hpp"

namespace bubblecover::detail {

/// The bubbles of a cover that routes run through.
template <int Dim>
struct Backbone {
  explicit Backbone(Cover<Dim> all) : cover(std::move(all)) { index.assign(cover); }
  /// Takes the bubbles that are their own parents.
  Backbone(const Cover<Dim>& all, std::span<const std::uint32_t> parents);

  /// Appends an edge to each bubble that overlaps `bubble`, with the distance between the centres
  /// as its length, in the order of their numbers.
  void append_edges(const Bubble<Dim>& bubble, std::vector<Edge>& edges) const;

  Cover<Dim> cover;
  BubbleIndex<Dim> index;
};

/// About the memory that a cover and its index take. It follows from their size alone.
template <int Dim>
std::size_t indexed_bytes(const Cover<Dim>& cover) {
  // The index holds each bubble twice, and its trees take about a third of that again.
  return 11 * (bytes_of(cover.centers) + bytes_of(cover.radii)) / 3;
}

}  // namespace bubblecover::detail
