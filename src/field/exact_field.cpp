#include "bubblecover/field/exact_field.hpp"

#include <oneapi/tbb/task_arena.h>

#include <algorithm>

#include "bubblecover/field/detail/distance_lower_bound.hpp"
#include "bubblecover/field/detail/outline_index.hpp"
#include "bubblecover/field/detail/primitive_scene.hpp"
#include "bubblecover/field/detail/shape_grid.hpp"
#include "bubblecover/map/border_cells.hpp"

namespace bubblecover {
namespace {

// Far from a detailed surface, many shapes are nearly the nearest, and an exact query is slow. So a
// 3D map with many leaves of shapes also gets a table of distances, for `quick_distance`.
constexpr std::size_t min_leaves_for_table = 256;
constexpr double table_cells_per_sqrt_leaves = 2000;
constexpr double max_table_cells = 400'000;
// Within so many cells of an obstacle or of the caller's margin, the table loses too much.
constexpr double least_cells = 1.5;
constexpr double least_cells_beyond_margin = 0.5;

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

template <class... Trees>
std::vector<detail::ShapeTree> list_of(Trees... trees) {
  std::vector<detail::ShapeTree> list;
  (list.push_back(std::move(trees)), ...);
  return list;
}

template <int Dim>
class ExactField final : public Field<Dim>, public detail::PrimitiveScene {
 public:
  explicit ExactField(const Map<Dim>& map)
      : PrimitiveScene(map), bounds_(map.bounds), point_radius_(map.point_radius), mask_(map.mask) {
    if (mask_ && !mask_->free_beyond) bounds_ = bounds_.intersection(mask_->extent());
    if constexpr (Dim == 2) {
      if (map.outlined) outline_.emplace(map.facets);
    } else {
      ellipsoids_ = detail::pack_ellipsoids(map.ellipsoids);
    }
    typename detail::ShapeGrid<Dim>::IsFree is_free;
    if (outline_ || has_plain_mask()) is_free = [this](const Point<Dim>& at) { return allows(at); };
    shapes_ = {pack_shapes(map), bounds_, is_free};
    if (point_radius_ != 0) {
      thick_points_ = {list_of(detail::pack_points<Dim>(map.points)),
                       bounds_.inflated(Point<Dim>::filled(Dim, point_radius_))};
    }
    if (mask_ && mask_->placement) {
      auto in_grid = Box<Dim>::empty();
      for (int i = 0; i < 1 << Dim; ++i) in_grid.include(mask_->to_grid(bounds_.corner(i)));
      placed_border_ = {list_of(pack_border(*mask_)), in_grid};
    }
    if (Dim == 3) tabulate();
  }

  // `shapes_` points back here.
  ExactField(const ExactField&) = delete;
  ExactField& operator=(const ExactField&) = delete;

  const Box<Dim>& bounds() const override { return bounds_; }

  double distance(const Point<Dim>& point) const override { return measure(point, nullptr); }

  void distances(std::span<const Point<Dim>> points, std::span<double> out) const override {
    constexpr std::size_t lookahead = 8;
    for (std::size_t i = 0; i < points.size() + lookahead; ++i) {
      if (i < points.size() && bounds_.depth(points[i]) > 0) shapes_.prefetch(points[i]);
      if (i >= lookahead) out[i - lookahead] = measure(points[i - lookahead], nullptr);
    }
  }

  double distance_and_gradient(const Point<Dim>& point, Point<Dim>& gradient) const override {
    gradient = inward_normal(bounds_, point);
    const double least = measure(point, &gradient);
    if (least == 0) gradient = {};
    return least;
  }

  double quick_distance(const Point<Dim>& point, double margin,
                        Point<Dim>* gradient) const override {
    if (Dim == 3 && !table_.empty()) {
      const double cell = table_.cell_size();
      const double least = std::max(margin + least_cells_beyond_margin * cell, least_cells * cell);
      const double square = table_.square(point, gradient);
      if (square > least * least) return std::sqrt(square);
    }
    return gradient != nullptr ? distance_and_gradient(point, *gradient) : distance(point);
  }

  bool has_clearance(const Point<Dim>& point, double margin) const override {
    return (Dim == 3 && !table_.empty() && table_.square(point) > margin * margin) ||
           measure(point, nullptr) > margin;
  }

 private:
  void tabulate() {
    const std::size_t leaves =
        shapes_.leaves() + thick_points_.leaves() + placed_border_.leaves() + ellipsoids_.leaves();
    if (leaves < min_leaves_for_table || !detail::has_ordinary_scale(bounds_)) return;
    const double cells = std::min(
        table_cells_per_sqrt_leaves * std::sqrt(static_cast<double>(leaves)), max_table_cells);
    const auto grid = Grid<Dim>::over(bounds_, Grid<Dim>::cell_size_for(bounds_, cells));
    // A caller may hold a lock, so a waiting thread must not take on one of its other tasks.
    tbb::this_task_arena::isolate([&] {
      table_ = {grid, [this](const Point<Dim>& corner) { return measure(corner, nullptr); }};
    });
  }

  bool has_plain_mask() const { return mask_ && !mask_->placement; }

  bool allows(const Point<Dim>& point) const {
    if constexpr (Dim == 2) {
      if (outline_ && !outline_->contains(point)) return false;
    }
    return !has_plain_mask() || mask_->is_free(point);
  }

  std::vector<detail::ShapeTree> pack_shapes(const Map<Dim>& map) const {
    auto trees = list_of(detail::pack_facets<Dim>(map.facets), detail::pack_blocks<Dim>(map.blocks),
                         detail::pack_balls<Dim>(map.balls));
    // Surfaces first: they are usually nearest, which lets the later trees stop at their roots.
    if (point_radius_ == 0) trees.insert(trees.begin(), detail::pack_points<Dim>(map.points));
    if constexpr (Dim == 3) {
      trees.push_back(detail::pack_cylinders(map.cylinders));
      trees.push_back(detail::pack_tilted_blocks(map.tilted_blocks));
    }
    if (has_plain_mask()) trees.push_back(pack_border(*mask_));
    return trees;
  }

  // Overwrites `gradient` only if an obstacle is nearer than the bounds.
  double measure(const Point<Dim>& point, Point<Dim>* gradient) const {
    double least = bounds_.depth(point);
    const bool is_placed = mask_ && mask_->placement;
    if (least == 0 || (is_placed && !mask_->is_free(point))) return 0;
    double* slope = gradient != nullptr ? gradient->data() : nullptr;
    if (!thick_points_.empty()) {
      const double to_centers = thick_points_.distance(point, least + point_radius_, slope);
      least = std::clamp(to_centers - point_radius_, 0.0, least);
    }
    least = shapes_.distance(point, least, slope);
    if (!ellipsoids_.tree.empty()) {
      least = detail::distance_to_shapes({&ellipsoids_, 1}, point.data(), least, slope);
    }
    return is_placed ? distance_to_placed_mask(point, least, gradient) : least;
  }

  double distance_to_placed_mask(const Point<Dim>& point, double limit,
                                 Point<Dim>* gradient) const {
    const Point<Dim> in_grid = mask_->to_grid(point);
    const Box<Dim> box = mask_->grid.box();
    Point<Dim> slope = inward_normal(box, in_grid);
    const double least = placed_border_.distance(
        in_grid, mask_->free_beyond ? limit : std::min(limit, box.depth(in_grid)),
        gradient != nullptr ? slope.data() : nullptr);
    if (gradient != nullptr && least < limit) *gradient = mask_->to_map(in_grid + slope) - point;
    return least;
  }

  Box<Dim> bounds_;
  double point_radius_;
  std::optional<CellMask<Dim>> mask_;
  std::optional<detail::OutlineIndex> outline_;
  /// All obstacles but the three kinds below.
  detail::ShapeGrid<Dim> shapes_;
  /// The points, if they have a radius.
  detail::ShapeGrid<Dim> thick_points_;
  /// The border of a mask with a placement, in its grid's coordinates.
  detail::ShapeGrid<Dim> placed_border_;
  detail::ShapeTree ellipsoids_;
  /// For `quick_distance`. Empty for most maps, whose exact distance is quick too.
  detail::DistanceLowerBound<Dim> table_;
};

}  // namespace

template <int Dim>
std::shared_ptr<const Field<Dim>> make_exact_field(const Map<Dim>& map) {
  return std::make_shared<ExactField<Dim>>(map);
}

template std::shared_ptr<const Field<2>> make_exact_field(const Map<2>&);
template std::shared_ptr<const Field<3>> make_exact_field(const Map<3>&);

}  // namespace bubblecover
