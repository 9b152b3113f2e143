// Arithmetic on a whole Row, in as many vectors as the instruction set needs for it.
// Compiled once per instruction set, so the usual include guard is replaced by Highway's toggle.
#if defined(BUBBLECOVER_LANES_INL) == defined(HWY_TARGET_TOGGLE)
#ifdef BUBBLECOVER_LANES_INL
#undef BUBBLECOVER_LANES_INL
#else
#define BUBBLECOVER_LANES_INL
#endif

#include <hwy/highway.h>

#include <array>
#include <cmath>
#include <cstdint>

#include "bubblecover/robot/detail/row.hpp"

HWY_BEFORE_NAMESPACE();
namespace bubblecover::detail::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

using FloatTag = hn::CappedTag<float, Row::size>;
inline constexpr int floats_per_vector = static_cast<int>(hn::MaxLanes(FloatTag()));
inline constexpr int vectors_per_row = Row::size / floats_per_vector;

// Inlining sixteen copies of each operation would take minutes to compile.
#if HWY_TARGET == HWY_SCALAR || HWY_TARGET == HWY_EMU128
#undef BUBBLECOVER_LANES
#define BUBBLECOVER_LANES inline HWY_NOINLINE
#else
#undef BUBBLECOVER_LANES
#define BUBBLECOVER_LANES HWY_INLINE
#endif

struct Lanes {
  Lanes() = default;
  // Both conversions are implicit, so that formulas read as they would for one number.
  HWY_INLINE Lanes(float value) {  // NOLINT(google-explicit-constructor)
    for (auto& vector : part) vector = hn::Set(FloatTag(), value);
  }
  HWY_INLINE Lanes(const Row& row) {  // NOLINT(google-explicit-constructor)
    for (int i = 0; i < vectors_per_row; ++i)
      part[i] = hn::Load(FloatTag(), row.lane.data() + std::ptrdiff_t{i} * floats_per_vector);
  }
  HWY_INLINE void store(Row& row) const {
    for (int i = 0; i < vectors_per_row; ++i)
      hn::Store(part[i], FloatTag(), row.lane.data() + std::ptrdiff_t{i} * floats_per_vector);
  }

  std::array<hn::Vec<FloatTag>, vectors_per_row> part;
};

#define BUBBLECOVER_BINARY(name, function)                                                     \
  BUBBLECOVER_LANES Lanes name(const Lanes& a, const Lanes& b) {                               \
    Lanes result;                                                                              \
    for (int i = 0; i < vectors_per_row; ++i) result.part[i] = function(a.part[i], b.part[i]); \
    return result;                                                                             \
  }
BUBBLECOVER_BINARY(operator+, hn::Add)
BUBBLECOVER_BINARY(operator-, hn::Sub)
BUBBLECOVER_BINARY(operator*, hn::Mul)
BUBBLECOVER_BINARY(operator/, hn::Div)
BUBBLECOVER_BINARY(min, hn::Min)
BUBBLECOVER_BINARY(max, hn::Max)
BUBBLECOVER_BINARY(copy_sign, hn::CopySign)
#undef BUBBLECOVER_BINARY

HWY_INLINE Lanes square(const Lanes& a) { return a * a; }
HWY_INLINE Lanes abs(const Lanes& a) { return copy_sign(a, 0.0F); }

BUBBLECOVER_LANES Lanes sqrt(const Lanes& a) {
  Lanes result;
  for (int i = 0; i < vectors_per_row; ++i) result.part[i] = hn::Sqrt(a.part[i]);
  return result;
}

/// One bit for each lane in which `a` is less than `b`.
BUBBLECOVER_LANES unsigned where_less(const Lanes& a, const Lanes& b) {
  unsigned bits = 0;
  for (int i = 0; i < vectors_per_row; ++i) {
    std::array<std::uint8_t, 8> bytes{};
    hn::StoreMaskBits(FloatTag(), hn::Lt(a.part[i], b.part[i]), bytes.data());
    bits |= (bytes[0] | unsigned{bytes[1]} << 8U) << static_cast<unsigned>(i * floats_per_vector);
  }
  return bits;
}

/// `then` in the lanes in which `a` is less than `b`, and `otherwise` in the rest.
BUBBLECOVER_LANES Lanes if_less(const Lanes& a, const Lanes& b, const Lanes& then,
                                const Lanes& otherwise) {
  Lanes result;
  for (int i = 0; i < vectors_per_row; ++i)
    result.part[i] = hn::IfThenElse(hn::Lt(a.part[i], b.part[i]), then.part[i], otherwise.part[i]);
  return result;
}

BUBBLECOVER_LANES float largest(const Lanes& a) {
  auto most = a.part[0];
  for (int i = 1; i < vectors_per_row; ++i) most = hn::Max(most, a.part[i]);
  return hn::GetLane(hn::MaxOfLanes(FloatTag(), most));
}

}  // namespace bubblecover::detail::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#endif
