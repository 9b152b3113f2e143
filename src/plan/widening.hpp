#pragma once

#include <optional>
#include <vector>

#include "bubblecover/cover/cover_builder.hpp"
#include "bubblecover/search/flight_chain.hpp"

namespace bubblecover {

/// Adds bubbles for flight to a finished cover. The shortest path hugs corners with small bubbles,
/// but a fast trajectory needs room to swing wide. The builder counts every query, and the work
/// stops quietly where the budget does.
template <int Dim>
class Widening {
 public:
  Widening(CoverBuilder<Dim>& builder, const Budget& budget);

  /// A chain along `chain` with wider overlaps, in which each bubble nearly holds the one that it
  /// replaces.
  Chain widened(const Chain& chain, const Query<Dim>& query);

  /// Adds a few bubbles along the line from `position` to `position` + `offset`, while it is free.
  void cover_line(const Point<Dim>& position, const Point<Dim>& offset);

  /// Adds a bubble that holds `position` with room to spare. Empty if `position` is not free, or
  /// the budget is spent.
  std::optional<std::uint32_t> cover_point(const Point<Dim>& position);

 private:
  /// A bubble, and its number if it is in the cover.
  struct Link {
    Bubble<Dim> bubble;
    std::optional<std::uint32_t> number{};
  };
  using Links = std::vector<Link>;

  std::vector<double> measure(const std::vector<Point<Dim>>& centers);
  Links with_narrows_filled(const Links& links);
  std::vector<Point<Dim>> directions_away(const Links& links);
  std::vector<Bubble<Dim>> inflated(const Links& links);
  std::size_t room_for_bubbles() const;
  std::uint32_t add(const Bubble<Dim>& bubble);

  CoverBuilder<Dim>& builder_;
  Budget budget_;
};

}  // namespace bubblecover
