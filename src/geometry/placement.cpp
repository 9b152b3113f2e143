#include "bubblecover/geometry/placement.hpp"

#include "bubblecover/geometry/portable_math.hpp"

namespace bubblecover {

template <int Dim>
Placement<Dim> Placement<Dim>::turning(double radians, int about) {
  const auto snapped = [](double value) { return std::abs(value) < 1e-15 ? 0 : value; };
  const int first = (about + 1) % 3;
  const int second = (about + 2) % 3;
  Placement turn;
  turn.axes[first][first] = turn.axes[second][second] = snapped(portable::cos(radians));
  turn.axes[first][second] = snapped(portable::sin(radians));
  turn.axes[second][first] = -turn.axes[first][second];
  return turn;
}

template Placement<2> Placement<2>::turning(double, int);
template Placement<3> Placement<3>::turning(double, int);

}  // namespace bubblecover
