#include "bubblecover/map/free_space.hpp"

#include "bubblecover/map/free_space/free_side.hpp"

namespace bubblecover {

template <int Dim>
FreeSpace mark_free_space(Map<Dim>& map, FreeSpace rule, std::optional<double> cell_size,
                          const InputLimits& limits) {
  return detail::mark_free_side(map, {rule, cell_size, limits}).rule;
}

std::string_view describe(FreeSpace rule) {
  if (rule == FreeSpace::inside) return "the inside of the rooms that the surfaces enclose";
  if (rule == FreeSpace::outside) return "the bounds, less what the surfaces seal off";
  return "everything within the bounds";
}

template FreeSpace mark_free_space(Map<2>&, FreeSpace, std::optional<double>, const InputLimits&);
template FreeSpace mark_free_space(Map<3>&, FreeSpace, std::optional<double>, const InputLimits&);

}  // namespace bubblecover
