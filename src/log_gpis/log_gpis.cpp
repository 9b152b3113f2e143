#include "bubblecover/log_gpis/log_gpis.hpp"

#include <algorithm>
#include <stdexcept>

#include "bubblecover/field/detail/distance_lower_bound.hpp"
#include "bubblecover/field/detail/shape_tree.hpp"
#include "bubblecover/io/detail/archive.hpp"
#include "bubblecover/io/error.hpp"
#include "bubblecover/log_gpis/detail/leaf_grid.hpp"
#include "bubblecover/log_gpis/detail/local_gps.hpp"
#include "bubblecover/log_gpis/detail/mask_faces.hpp"

namespace bubblecover {
namespace {

// A smaller lambda reads lower and closes doors. With a larger one, neighbours no longer correlate.
constexpr double default_lambda_times_spacing = 4;

// The cell faces at which seen space ends. With `LogGpisCap::map`, those next to a wall are
// dropped: the wall already limits the field, and they would only add grid artefacts and search
// time.
template <int Dim>
detail::ShapeTree pack_frontier(const std::optional<CellMask<Dim>>& seen, const Field<Dim>& exact,
                                LogGpisCap cap) {
  if (!seen) return {};
  std::vector<Block<Dim>> faces = detail::mask_faces(*seen);
  if (cap == LogGpisCap::map) {
    std::erase_if(faces, [&](const Block<Dim>& face) {
      return exact.distance(seen->to_map(face.center)) < seen->grid.cell_size / 2;
    });
  }
  return detail::pack_blocks<Dim>(faces);
}

// The grid of the two look-up tables. It sets the speed and the memory, not the field's values.
template <int Dim>
Grid<Dim> lookup_grid(const Box<Dim>& bounds, double spacing) {
  return Grid<Dim>::over(bounds, std::max(3 * spacing, Grid<Dim>::cell_size_for(bounds, 3e5)));
}

template <int Dim>
class LogGpisField final : public Field<Dim> {
 public:
  LogGpisField(const TrainingSet<Dim>& training, std::shared_ptr<const Field<Dim>> exact,
               const detail::GpSettings& settings, LogGpisCap cap)
      : exact_(std::move(exact)),
        bounds_(exact_->bounds()),
        cap_(cap),
        seen_(training.seen),
        frontier_(pack_frontier(seen_, *exact_, cap)),
        gps_(detail::fit_local_gps<Dim>(training.points, settings)),
        leaf_grid_(gps_.tree, lookup_grid(bounds_, training.spacing)),
        lower_bound_(lookup_grid(bounds_, training.spacing), [this](const Point<Dim>& point) {
          return clamp_to_frontier(point, std::max(exact_->distance(point), 0.0));
        }) {}

  LogGpisField(std::string_view saved, std::shared_ptr<const Field<Dim>> exact)
      : exact_(std::move(exact)), bounds_(exact_->bounds()) {
    detail::ArchiveReader reader(saved);
    archive(reader);
  }

  template <class Archive>
  void archive(Archive& members) {
    members(cap_, seen_, frontier_, gps_, leaf_grid_, lower_bound_);
  }

  std::string save() const override {
    detail::ArchiveWriter writer;
    writer(*this);
    return std::move(writer.bytes);
  }

  const Box<Dim>& bounds() const override { return bounds_; }

  double distance(const Point<Dim>& point) const override { return measure(point, nullptr); }

  double distance_and_gradient(const Point<Dim>& point, Point<Dim>& gradient) const override {
    gradient = {};
    return measure(point, &gradient);
  }

 private:
  double measure(const Point<Dim>& point, Point<Dim>* gradient) const {
    if (seen_ && !seen_->is_free(point)) return 0;
    // The estimate is usually too low, so a precomputed lower bound often shows, without an exact
    // query, that no wall is nearer.
    const double squared_bound = lower_bound_.square(point);
    if (squared_bound <= 0) {
      const double truth = exact_->distance(point);
      return truth > 0 ? clamp_to_walls(point, estimate(point, gradient), truth) : 0;
    }
    const double value = estimate(point, gradient);
    return value * value <= squared_bound ? value
                                          : clamp_to_walls(point, value, exact_->distance(point));
  }

  double estimate(const Point<Dim>& point, Point<Dim>* gradient) const {
    const auto [nearest, raw, leaf] =
        detail::read_gps(gps_, point.data(), leaf_grid_.leaves_near(point));
    if (gradient != nullptr && nearest > 0) *gradient = (1 / nearest) * offset_from(leaf, point);
    return std::max(cap_ == LogGpisCap::none ? raw : std::min(raw, nearest), 0.0);
  }

  // The vector to `point` from the nearest of a leaf's points.
  Point<Dim> offset_from(std::size_t leaf, const Point<Dim>& point) const {
    std::array<Point<Dim>, detail::Octet::size> offsets;
    for (std::size_t lane = 0; lane < offsets.size(); ++lane) {
      for (int axis = 0; axis < Dim; ++axis)
        offsets[lane][axis] = point[axis] - gps_.tree.leaves[leaf * Dim + axis].lane[lane];
    }
    return std::ranges::min(offsets, {}, [](const Point<Dim>& each) { return dot(each, each); });
  }

  double clamp_to_walls(const Point<Dim>& point, double value, double truth) const {
    const double limit = cap_ == LogGpisCap::map ? truth : bounds_.depth(point);
    return clamp_to_frontier(point, std::min(value, limit));
  }

  double clamp_to_frontier(const Point<Dim>& point, double value) const {
    if (frontier_.tree.empty()) return value;
    return detail::distance_to_shapes({&frontier_, 1}, seen_->to_grid(point).data(), value);
  }

  std::shared_ptr<const Field<Dim>> exact_;
  Box<Dim> bounds_;
  LogGpisCap cap_ = LogGpisCap::map;
  std::optional<CellMask<Dim>> seen_;
  detail::ShapeTree frontier_;
  detail::LocalGps gps_;
  detail::LeafGrid<Dim> leaf_grid_;
  /// A lower bound on the distance to the map's walls and the frontier.
  detail::DistanceLowerBound<Dim> lower_bound_;
};

}  // namespace

template <int Dim>
std::shared_ptr<const Field<Dim>> fit_log_gpis(const TrainingSet<Dim>& training,
                                               std::shared_ptr<const Field<Dim>> exact,
                                               const LogGpisOptions& options) {
  if (training.points.empty())
    throw InputError("log_gpis finds no surface within the map's bounds");
  const double lambda = options.lambda.value_or(default_lambda_times_spacing / training.spacing);
  if (!(lambda > 0 && std::isfinite(lambda) && options.noise_variance >= 1e-6 &&
        options.points_per_gp >= detail::Octet::size)) {
    throw std::invalid_argument(
        "log_gpis needs a finite lambda > 0, noise_variance >= 1e-6 and points_per_gp >= 8");
  }
  const detail::GpSettings settings{options.kernel, lambda, options.noise_variance,
                                    static_cast<std::size_t>(options.points_per_gp)};
  return std::make_shared<LogGpisField<Dim>>(training, std::move(exact), settings, options.cap);
}

template <int Dim>
std::shared_ptr<const Field<Dim>> restore_log_gpis(std::string_view saved,
                                                   std::shared_ptr<const Field<Dim>> exact) {
  return std::make_shared<LogGpisField<Dim>>(saved, std::move(exact));
}

template std::shared_ptr<const Field<2>> restore_log_gpis(std::string_view,
                                                          std::shared_ptr<const Field<2>>);
template std::shared_ptr<const Field<3>> restore_log_gpis(std::string_view,
                                                          std::shared_ptr<const Field<3>>);
template std::shared_ptr<const Field<2>> fit_log_gpis(const TrainingSet<2>&,
                                                      std::shared_ptr<const Field<2>>,
                                                      const LogGpisOptions&);
template std::shared_ptr<const Field<3>> fit_log_gpis(const TrainingSet<3>&,
                                                      std::shared_ptr<const Field<3>>,
                                                      const LogGpisOptions&);

}  // namespace bubblecover
