#include "bubblecover/field/exact_field.hpp"

#include <algorithm>

#include "bubblecover/field/detail/outline_index.hpp"
#include "bubblecover/field/detail/shape_tree.hpp"
#include "bubblecover/map/border_cells.hpp"

namespace bubblecover {
namespace {

// In the grid's coordinates.
template <int Dim>
detail::ShapeTree pack_border(const CellMask<Dim>& mask) {
  // Short runs keep the tree's boxes tight.
  constexpr int longest_run = 16;
  const double half_cell = mask.grid.cell_size / 2;
  std::vector<Block<Dim>> blocks;
  for (auto [cell, length] : border_cells(mask)) {
    for (int run = 0; length > 0; length -= run, cell[0] += run) {
      run = std::min(length, longest_run);
      Block<Dim>& block = blocks.emplace_back(
          Block<Dim>{mask.grid.center(cell), Point<Dim>::filled(Dim, half_cell)});
      block.center[0] += (run - 1) * half_cell;
      block.half_size[0] *= run;
    }
  }
  return detail::pack_blocks<Dim>(blocks);
}

// The normal of the nearest side.
template <int Dim>
Point<Dim> inward_normal(const Box<Dim>& box, const Point<Dim>& point) {
  const double depth = box.depth(point);
  Point<Dim> normal;
  for (int axis = 0; axis < Dim; ++axis) {
    normal[axis] = static_cast<int>(point[axis] - box.min[axis] == depth) -
                   static_cast<int>(box.max[axis] - point[axis] == depth);
  }
  return normal;
}

template <int Dim>
class ExactField final : public Field<Dim> {
 public:
  explicit ExactField(const Map<Dim>& map)
      : bounds_(map.bounds),
        points_(detail::pack_points<Dim>(map.points)),
        point_radius_(map.point_radius),
        mask_(map.mask) {
    add(detail::pack_facets<Dim>(map.facets));
    add(detail::pack_blocks<Dim>(map.blocks));
    add(detail::pack_balls<Dim>(map.balls));
    if constexpr (Dim == 3) {
      add(detail::pack_cylinders(map.cylinders));
      add(detail::pack_tilted_blocks(map.tilted_blocks));
      add(detail::pack_ellipsoids(map.ellipsoids));
    }
    if constexpr (Dim == 2) {
      if (map.outlined) outline_.emplace(map.facets);
    }
    if (mask_) border_ = pack_border(*mask_);
    if (mask_ && !mask_->free_beyond) bounds_ = bounds_.intersection(mask_->extent());
  }

  const Box<Dim>& bounds() const override { return bounds_; }

  double distance(const Point<Dim>& point) const override { return measure(point, nullptr); }

  double distance_and_gradient(const Point<Dim>& point, Point<Dim>& gradient) const override {
    gradient = inward_normal(bounds_, point);
    const double least = measure(point, &gradient);
    if (least == 0) gradient = {};
    return least;
  }

 private:
  void add(detail::ShapeTree shapes) {
    if (!shapes.tree.empty()) trees_.push_back(std::move(shapes));
  }

  // Overwrites `gradient` only if an obstacle is nearer than the bounds.
  double measure(const Point<Dim>& point, Point<Dim>* gradient) const {
    double least = bounds_.depth(point);
    if (least == 0 || (mask_ && !mask_->is_free(point))) return 0;
    if constexpr (Dim == 2) {
      if (outline_ && !outline_->contains(point)) return 0;
    }
    double* slope = gradient != nullptr ? gradient->data() : nullptr;
    // Surfaces first: they are usually nearest, which lets the later trees stop at their roots.
    if (!points_.tree.empty()) {
      const double to_centers =
          detail::distance_to_shapes({&points_, 1}, point.data(), least + point_radius_, slope);
      least = std::clamp(to_centers - point_radius_, 0.0, least);
    }
    if (!trees_.empty()) least = detail::distance_to_shapes(trees_, point.data(), least, slope);
    if (!mask_) return least;
    if (!mask_->placement)
      return detail::distance_to_shapes({&border_, 1}, point.data(), least, slope);
    return distance_to_placed_mask(point, least, gradient);
  }

  double distance_to_placed_mask(const Point<Dim>& point, double limit,
                                 Point<Dim>* gradient) const {
    const Point<Dim> in_grid = mask_->to_grid(point);
    const Box<Dim> box = mask_->grid.box();
    Point<Dim> slope = inward_normal(box, in_grid);
    const double least =
        detail::distance_to_shapes({&border_, 1}, in_grid.data(),
                                   mask_->free_beyond ? limit : std::min(limit, box.depth(in_grid)),
                                   gradient != nullptr ? slope.data() : nullptr);
    if (gradient != nullptr && least < limit) *gradient = mask_->to_map(in_grid + slope) - point;
    return least;
  }

  Box<Dim> bounds_;
  detail::ShapeTree points_;
  double point_radius_;
  std::vector<detail::ShapeTree> trees_;
  std::optional<CellMask<Dim>> mask_;
  detail::ShapeTree border_;
  std::optional<detail::OutlineIndex> outline_;
};

}  // namespace

template <int Dim>
std::shared_ptr<const Field<Dim>> make_exact_field(const Map<Dim>& map) {
  return std::make_shared<ExactField<Dim>>(map);
}

template std::shared_ptr<const Field<2>> make_exact_field(const Map<2>&);
template std::shared_ptr<const Field<3>> make_exact_field(const Map<3>&);

}  // namespace bubblecover
