#include "bubblecover/metrics/clearance.hpp"

#include <algorithm>
#include <limits>
#include <vector>

#include "bubblecover/field/chord_bound.hpp"

namespace bubblecover {
namespace {

template <int Dim>
class ClearanceSearch {
 public:
  ClearanceSearch(const Field<Dim>& exact, int order, double tolerance)
      : exact_(exact), points_per_piece_(order + 1), tolerance_(tolerance) {}

  double run(const Trajectory& trajectory) {
    const auto dimension = static_cast<std::size_t>(trajectory.dimension);
    for (std::size_t i = 0; i < trajectory.control_points.size(); i += dimension) {
      points_.emplace_back(std::span(trajectory.control_points).subspan(i, dimension));
    }
    for (std::size_t first = 0; first < points_.size(); first += points_per_piece_) {
      push(first, measure(points_[first]), measure(points_[first + points_per_piece_ - 1]));
    }
    // Lowest bound first, so that the least value is found early and prunes the rest.
    while (!pieces_.empty() && pieces_.front().bound < min_distance_ - tolerance_) {
      std::ranges::pop_heap(pieces_, std::greater(), &Piece::bound);
      const Piece piece = pieces_.back();
      pieces_.pop_back();
      const std::size_t first_half = halve(piece.first);
      const double middle = measure(points_[piece.first]);
      push(first_half, piece.at_start, middle);
      push(piece.first, middle, piece.at_end);
    }
    return min_distance_;
  }

 private:
  struct Piece {
    double bound;
    std::size_t first;
    double at_start;
    double at_end;
  };

  double measure(const Point<Dim>& point) {
    const double value = exact_.distance(point);
    min_distance_ = std::min(min_distance_, value);
    return value;
  }

  void push(std::size_t first, double at_start, double at_end) {
    const Point<Dim> chord = points_[first + points_per_piece_ - 1] - points_[first];
    const double squared_length = dot(chord, chord);
    // The curve is no farther from its chord than its farthest control point.
    double deviation = 0;
    for (std::size_t k = 1; k + 1 < points_per_piece_; ++k) {
      const Point<Dim> offset = points_[first + k] - points_[first];
      const double along = squared_length > 0 ? dot(offset, chord) / squared_length : 0;
      deviation = std::max(deviation, norm(offset - std::clamp(along, 0.0, 1.0) * chord));
    }
    const double bound =
        std::max(bound_on_chord(at_start, at_end, std::sqrt(squared_length)) - deviation, 0.0);
    if (bound >= min_distance_ - tolerance_) return;
    pieces_.push_back({bound, first, at_start, at_end});
    std::ranges::push_heap(pieces_, std::greater(), &Piece::bound);
  }

  // Splits a piece by de Casteljau's algorithm. The second half replaces it, and the first is
  // appended at the index returned.
  std::size_t halve(std::size_t first) {
    const std::size_t appended = points_.size();
    points_.resize(appended + points_per_piece_);
    for (std::size_t level = 0; level < points_per_piece_; ++level) {
      points_[appended + level] = points_[first];
      for (std::size_t k = first; k + level + 1 < first + points_per_piece_; ++k) {
        points_[k] = 0.5 * (points_[k] + points_[k + 1]);
      }
    }
    return appended;
  }

  const Field<Dim>& exact_;
  std::size_t points_per_piece_;
  double tolerance_;
  double min_distance_ = std::numeric_limits<double>::infinity();
  std::vector<Point<Dim>> points_;
  std::vector<Piece> pieces_;
};

}  // namespace

template <int Dim>
double least_distance(const Field<Dim>& exact, const Trajectory& trajectory, double tolerance) {
  return ClearanceSearch<Dim>(exact, trajectory.order, tolerance).run(trajectory);
}

template double least_distance(const Field<2>&, const Trajectory&, double);
template double least_distance(const Field<3>&, const Trajectory&, double);
template double least_distance(const Field<any_dimension>&, const Trajectory&, double);

}  // namespace bubblecover
