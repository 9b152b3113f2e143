#include "bubblecover/field/grid_field.hpp"

#include "bubblecover/field/detail/distance_lower_bound.hpp"
#include "bubblecover/io/detail/archive.hpp"

namespace bubblecover {
namespace {

constexpr double default_grid_cells = 1e6;
// Nearer than this the interpolation loses too much, and would close narrow doors.
constexpr double exact_cells = 3;

template <int Dim>
class GridField final : public Field<Dim> {
 public:
  GridField(std::shared_ptr<const Field<Dim>> exact, double cell_size)
      : exact_(std::move(exact)),
        exact_below_squared_((exact_cells * cell_size) * (exact_cells * cell_size)),
        lower_bound_(Grid<Dim>::over(exact_->bounds(), cell_size), [this](const Point<Dim>& point) {
          return std::max(exact_->distance(point), 0.0);
        }) {}

  GridField(std::string_view saved, std::shared_ptr<const Field<Dim>> exact)
      : exact_(std::move(exact)) {
    detail::ArchiveReader reader(saved);
    reader(exact_below_squared_, lower_bound_);
  }

  std::string save() const override {
    detail::ArchiveWriter writer;
    writer(exact_below_squared_, lower_bound_);
    return std::move(writer.bytes);
  }

  const Box<Dim>& bounds() const override { return exact_->bounds(); }

  double distance(const Point<Dim>& point) const override {
    const double square = lower_bound_.square(point);
    return square > exact_below_squared_ ? std::sqrt(square) : exact_->distance(point);
  }

  double distance_and_gradient(const Point<Dim>& point, Point<Dim>& gradient) const override {
    const double square = lower_bound_.square(point, &gradient);
    return square > exact_below_squared_ ? std::sqrt(square)
                                         : exact_->distance_and_gradient(point, gradient);
  }

 private:
  std::shared_ptr<const Field<Dim>> exact_;
  double exact_below_squared_ = 0;
  detail::DistanceLowerBound<Dim> lower_bound_;
};

}  // namespace

template <int Dim>
std::shared_ptr<const Field<Dim>> fit_grid_field(std::shared_ptr<const Field<Dim>> exact,
                                                 std::optional<double> cell_size) {
  if (!cell_size) cell_size = Grid<Dim>::cell_size_for(exact->bounds(), default_grid_cells);
  return std::make_shared<GridField<Dim>>(std::move(exact), *cell_size);
}

template <int Dim>
std::shared_ptr<const Field<Dim>> restore_grid_field(std::string_view saved,
                                                     std::shared_ptr<const Field<Dim>> exact) {
  return std::make_shared<GridField<Dim>>(saved, std::move(exact));
}

template std::shared_ptr<const Field<2>> fit_grid_field(std::shared_ptr<const Field<2>>,
                                                        std::optional<double>);
template std::shared_ptr<const Field<3>> fit_grid_field(std::shared_ptr<const Field<3>>,
                                                        std::optional<double>);
template std::shared_ptr<const Field<2>> restore_grid_field(std::string_view,
                                                            std::shared_ptr<const Field<2>>);
template std::shared_ptr<const Field<3>> restore_grid_field(std::string_view,
                                                            std::shared_ptr<const Field<3>>);

}  // namespace bubblecover
