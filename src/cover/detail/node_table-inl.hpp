// Compiled once per instruction set, so the usual include guard is replaced by Highway's toggle.
#if defined(BUBBLECOVER_NODE_TABLE_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BUBBLECOVER_NODE_TABLE_INL
#undef BUBBLECOVER_NODE_TABLE_INL
#else
#define BUBBLECOVER_NODE_TABLE_INL
#endif

#include <algorithm>
#include <cstdint>
#include <span>

#include "bubblecover/cover/detail/probes-inl.hpp"

HWY_BEFORE_NAMESPACE();
namespace bubblecover::detail::HWY_NAMESPACE {

/// The greedy search's bubbles and their costs, as columns. At this size, SIMD scans are faster
/// than a spatial index and a priority queue.
template <int Dim>
class NodeTable {
 public:
  /// A node's index must fit in the tag of a cost.
  static constexpr int capacity = tag_count;

  int size() const { return size_; }
  void clear() { size_ = 0; }

  HWY_INLINE void add(const FieldSample<Dim>& sample) {
    if (size_ % pack_size == 0) {
      for (Column& costs : costs_) store_pack(broadcast(infinite_cost), costs[size_]);
      store_pack(broadcast(far_away), centers_[0][size_]);
      store_pack(broadcast(0), radii_[size_]);
    }
    for (int axis = 0; axis < Dim; ++axis) centers_[axis][size_] = sample.center[axis];
    radii_[size_++] = sample.radius;
  }

  HWY_INLINE void set_cost(int side, int index, float cost) {
    costs_[side][index] = with_tag(cost, index);
  }

  /// The lowest cost on one side, tagged with its node's index.
  HWY_INLINE float lowest_cost(int side) const {
    Pack lowest = broadcast(infinite_cost);
    for (int first = 0; first < size_; first += pack_size)
      lowest = hn::Min(lowest, load_pack(costs_[side][first]));
    return min_lane(lowest);
  }

  /// The nodes that overlap a ball, in order. Valid until the next call.
  HWY_INLINE std::span<const int> find_overlapping(const Position<Dim>& center, float radius) {
    constexpr int word_bits = 64;
    std::size_t count = 0;
    for (int start = 0; start < size_; start += word_bits) {
      std::uint64_t bits = 0;
      for (int first = start; first < std::min(start + word_bits, size_); first += pack_size) {
        const Pack reach = load_pack(radii_[first]) + broadcast(radius);
        std::array<std::uint8_t, 8> bytes{};
        hn::StoreMaskBits(Floats(),
                          hn::Lt(squared_distances_to(centers_, first, center), reach * reach),
                          bytes.data());
        bits |= std::uint64_t{bytes[0]} << static_cast<unsigned>(first - start);
      }
      for (; bits != 0; bits &= bits - 1) found_[count++] = start + std::countr_zero(bits);
    }
    return {found_.data(), count};
  }

 private:
  struct alignas(4 * max_lanes) Column : std::array<float, capacity + 2 * max_lanes> {};

  std::array<Column, Dim> centers_{};
  Column radii_{};
  std::array<Column, 2> costs_{};
  std::array<int, capacity> found_{};
  int size_ = 0;
};

}  // namespace bubblecover::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
