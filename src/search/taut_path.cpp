#include "bubblecover/search/taut_path.hpp"

#include <tuple>

#include "bubblecover/budget/interrupt.hpp"
#include "bubblecover/cover/bubble_index.hpp"
#include "bubblecover/cover/detail/taut_chain.hpp"

namespace bubblecover {
namespace {

constexpr int max_rounds = 100;
constexpr double min_relative_saving = 1e-4;

// The bubble that `point` is deepest in, if it is deeper than `threshold` in any.
template <int Dim>
std::optional<std::uint32_t> deepest_bubble(const BubbleIndex<Dim>& index, const Point<Dim>& point,
                                            double threshold, std::vector<std::uint32_t>& found) {
  index.find_overlapping({point, 0}, found);
  std::ranges::sort(found);
  std::optional<std::uint32_t> deepest;
  for (const std::uint32_t number : found) {
    const double depth = index[number].radius - distance(index[number].center, point);
    if (depth > threshold) std::tie(deepest, threshold) = std::tie(number, depth);
  }
  return deepest;
}

template <int Dim>
detail::TautChain<Dim>& scratch_chain() {
  thread_local detail::TautChain<Dim> chain;
  return chain;
}

}  // namespace

template <int Dim>
BubblePath pull_taut(const Cover<Dim>& cover, std::span<const std::uint32_t> chain,
                     const Query<Dim>& query) {
  detail::TautChain<Dim>& taut = scratch_chain<Dim>();
  taut.assign(cover, chain, query);
  taut.tighten();
  BubblePath path;
  taut.write(path);
  return path;
}

template <int Dim>
BubblePath pull_taut_through_cover(const Cover<Dim>& cover, std::span<const std::uint32_t> chain,
                                   const Query<Dim>& query) {
  thread_local BubbleIndex<Dim> index;
  thread_local std::vector<std::uint32_t> found;
  detail::TautChain<Dim>& taut = scratch_chain<Dim>();
  taut.assign(cover, chain, query);
  if (!taut.bends().empty()) index.assign(cover);
  BubblePath best;
  taut.write(best);
  for (int round = 0; round < max_rounds; ++round) {
    InterruptScope::poll();
    const double before = taut.length();
    const double threshold = min_relative_saving * before;
    for (const auto& bend : taut.bends()) {
      const auto number = bend.predicted_saving > threshold
                              ? deepest_bubble(index, bend.point, threshold, found)
                              : std::nullopt;
      if (number) taut.insert(bend, cover[*number], *number);
    }
    taut.pull();
    if (taut.length() < before) taut.write(best);
    if (taut.length() >= before - threshold) break;
  }
  return pull_taut<Dim>(cover, best.bubbles, query);
}

template BubblePath pull_taut(const Cover<2>&, std::span<const std::uint32_t>, const Query<2>&);
template BubblePath pull_taut(const Cover<3>&, std::span<const std::uint32_t>, const Query<3>&);
template BubblePath pull_taut(const Cover<any_dimension>&, std::span<const std::uint32_t>,
                              const Query<any_dimension>&);
template BubblePath pull_taut_through_cover(const Cover<2>&, std::span<const std::uint32_t>,
                                            const Query<2>&);
template BubblePath pull_taut_through_cover(const Cover<3>&, std::span<const std::uint32_t>,
                                            const Query<3>&);
template BubblePath pull_taut_through_cover(const Cover<any_dimension>&,
                                            std::span<const std::uint32_t>,
                                            const Query<any_dimension>&);

}  // namespace bubblecover
