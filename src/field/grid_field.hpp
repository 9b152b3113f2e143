#pragma once

#include <memory>
#include <optional>
#include <string_view>

#include "bubblecover/field/field.hpp"

namespace bubblecover {

/// Interpolates the exact field's values at the corners of a grid in a way that never overstates
/// it, and asks the exact field itself within three cells of an obstacle. By default the bounds get
/// about a million cells. `exact` must give true distances. Throws InputError if the cells are too
/// many.
template <int Dim>
std::shared_ptr<const Field<Dim>> fit_grid_field(std::shared_ptr<const Field<Dim>> exact,
                                                 std::optional<double> cell_size = std::nullopt);

/// Restores a grid field from the unchanged bytes of its `save` and the same exact field.
template <int Dim>
std::shared_ptr<const Field<Dim>> restore_grid_field(std::string_view saved,
                                                     std::shared_ptr<const Field<Dim>> exact);

}  // namespace bubblecover
