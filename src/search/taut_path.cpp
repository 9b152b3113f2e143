#include "bubblecover/search/taut_path.hpp"

#include <tuple>

#include "bubblecover/budget/interrupt.hpp"
#include "bubblecover/cover/bubble_index.hpp"
#include "bubblecover/cover/detail/taut_chain.hpp"

namespace bubblecover {
namespace {

constexpr int most_rounds = 100;
constexpr double least_saving = 1e-4;

// The bubble that `point` is deepest in, if it is deeper than `least` in any.
template <int Dim>
std::optional<std::uint32_t> deepest_bubble(const BubbleIndex<Dim>& index, const Point<Dim>& point,
                                            double least, std::vector<std::uint32_t>& found) {
  index.find_overlapping({point, 0}, found);
  std::ranges::sort(found);
  std::optional<std::uint32_t> deepest;
  for (const std::uint32_t number : found) {
    const double depth = index[number].radius - distance(index[number].center, point);
    if (depth > least) std::tie(deepest, least) = std::tie(number, depth);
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
  detail::TautChain<Dim>& string = scratch_chain<Dim>();
  string.assign(cover, chain, query);
  string.tighten();
  BubblePath path;
  string.write(path);
  return path;
}

template <int Dim>
BubblePath pull_taut_through_cover(const Cover<Dim>& cover, std::span<const std::uint32_t> chain,
                                   const Query<Dim>& query) {
  thread_local BubbleIndex<Dim> index;
  thread_local std::vector<std::uint32_t> found;
  detail::TautChain<Dim>& string = scratch_chain<Dim>();
  string.assign(cover, chain, query);
  if (!string.bends().empty()) index.assign(cover);
  BubblePath best;
  string.write(best);
  for (int round = 0; round < most_rounds; ++round) {
    InterruptScope::poll();
    const double before = string.length();
    const double least = least_saving * before;
    for (const auto& bend : string.bends()) {
      const auto number =
          bend.promise > least ? deepest_bubble(index, bend.point, least, found) : std::nullopt;
      if (number) string.insert(bend, cover[*number], *number);
    }
    string.pull();
    if (string.length() < before) string.write(best);
    if (string.length() >= before - least) break;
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
