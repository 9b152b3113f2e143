#include "bubblecover/cover/cover_builder.hpp"

#include <algorithm>
#include <limits>

#include "bubblecover/budget/cpu_clock.hpp"
#include "bubblecover/budget/interrupt.hpp"

namespace bubblecover {
namespace {

// If `max_bubbles` is the only limit, a map with no room for more bubbles would be sampled for
// ever.
constexpr std::int64_t max_iterations_without_bubble = 100'000;

bool reached_limit(std::int64_t count, std::optional<std::int64_t> limit) {
  return limit && count >= *limit;
}

bool limits_effort(const Budget& budget) {
  return budget.max_queries || budget.max_iterations || budget.max_seconds;
}

}  // namespace

template <int Dim>
bool CoverBuilder<Dim>::begin(const Field<Dim>& field, const Query<Dim>& query,
                              const CoverSettings& settings, std::span<const Budget> checkpoints) {
  field_ = &field;
  settings_ = settings;
  Budget& budget = settings_.budget;
  if (!limits_effort(budget) && !budget.max_bubbles) {
    budget.max_queries = default_max_queries(budget.stop);
  }
  if (clocks_ == Clocks::wall_and_cpu) cpu_began_ = thread_cpu_seconds();
  if (clocks_ != Clocks::none || budget.max_seconds || !checkpoints.empty())
    began_ = std::chrono::steady_clock::now();
  checkpoints_.assign(checkpoints.begin(), checkpoints.end());
  progress_.clear();
  added_in_.clear();
  cover_.clear();
  path_.bubbles.clear();
  reached_.clear();
  exhaustion_reason_.clear();
  field_queries_ = field_calls_ = iterations_ = 0;
  connected_ = exhausted_ = false;

  const std::array ends{query.start, query.goal};
  std::array<double, 2> radii{};
  const bool is_one_call = field.preferred_batch() > 1 && budget.max_queries.value_or(2) >= 2;
  if (is_one_call) measure(ends, radii, end_gradients_);
  for (std::size_t end = 0; end < ends.size(); ++end) {
    if (!is_one_call) radii[end] = measure(ends[end], end_gradients_[end]);
    if (!(radii[end] > 0)) return false;
    add({ends[end], radii[end]});
  }
  mark_reached(cover_[0]);
  return true;
}

template <int Dim>
double CoverBuilder<Dim>::seconds() const {
  return std::chrono::duration<double>(std::chrono::steady_clock::now() - began_).count();
}

template <int Dim>
bool CoverBuilder<Dim>::is_spent(const Budget& budget) const {
  return reached_limit(field_queries_, budget.max_queries) ||
         reached_limit(iterations_, budget.max_iterations) ||
         reached_limit(std::ssize(added_in_), budget.max_bubbles) ||
         (budget.max_seconds && seconds() >= *budget.max_seconds);
}

template <int Dim>
bool CoverBuilder<Dim>::next_iteration() {
  return begin_iteration(done());
}

template <int Dim>
bool CoverBuilder<Dim>::next_refinement() {
  return begin_iteration(false);
}

template <int Dim>
bool CoverBuilder<Dim>::begin_iteration(bool is_done) {
  InterruptScope::note_and_poll({field_queries_, iterations_, std::ssize(added_in_), field_calls_});
  while (progress_.size() < checkpoints_.size() && is_spent(checkpoints_[progress_.size()])) {
    record_progress(field_queries_);
  }
  const Budget& budget = settings_.budget;
  if (is_done || is_spent(budget) ||
      (!limits_effort(budget) && iterations_ - added_in_.back() >= max_iterations_without_bubble)) {
    return false;
  }
  ++iterations_;
  return true;
}

// Records the checkpoints whose limit falls inside this iteration: those whose bubble limit is
// reached, and those whose query limit the next queries would exceed.
template <int Dim>
void CoverBuilder<Dim>::record_due_checkpoints(std::int64_t queries_to_come) {
  while (progress_.size() < checkpoints_.size()) {
    const Budget& budget = checkpoints_[progress_.size()];
    if (reached_limit(std::ssize(added_in_), budget.max_bubbles)) {
      record_progress(field_queries_);
    } else if (budget.max_queries && field_queries_ + queries_to_come > *budget.max_queries) {
      record_progress(*budget.max_queries);
    } else {
      return;
    }
  }
}

template <int Dim>
void CoverBuilder<Dim>::record_progress(std::int64_t field_queries) {
  const double wall = clocks_ == Clocks::none && !settings_.budget.max_seconds ? 0 : seconds();
  const double cpu = clocks_ == Clocks::wall_and_cpu ? cpu_seconds_since(cpu_began_, wall) : 0;
  // A checkpoint within a batch has made that call too.
  const std::int64_t calls = field_calls_ + (field_queries > field_queries_ ? 1 : 0);
  progress_.push_back({status(), field_queries, iterations_, cover_.size(), wall, cpu, calls});
}

template <int Dim>
std::span<const CoverProgress> CoverBuilder<Dim>::finish() {
  InterruptScope::note({field_queries_, iterations_, std::ssize(added_in_), field_calls_});
  if (progress_.size() <= checkpoints_.size()) record_progress(field_queries_);
  progress_.resize(checkpoints_.size() + 1, progress_.back());
  return progress_;
}

template <int Dim>
bool CoverBuilder<Dim>::done() const {
  return (connected_ && settings_.budget.stop == Stop::goal) ||
         reached_limit(static_cast<std::int64_t>(cover_.size()), settings_.budget.max_bubbles);
}

template <int Dim>
double CoverBuilder<Dim>::safe_radius(const Point<Dim>& center, double distance) const {
  // Rounding in the field or the curve must never carry a trajectory past the robot's radius.
  double scale = std::abs(distance);
  for (const double coordinate : center) scale += std::abs(coordinate);
  return distance - settings_.robot_radius - 64 * std::numeric_limits<double>::epsilon() * scale;
}

template <int Dim>
inline double CoverBuilder<Dim>::measure_one(const Point<Dim>& center, Point<Dim>* gradient) {
  if (!checkpoints_.empty()) record_due_checkpoints(1);
  ++field_queries_;
  ++field_calls_;
  if (uses_quick_distances_) {
    // Whether a passage is too narrow must not depend on a lower bound.
    const double margin = settings_.robot_radius + 1.5 * settings_.min_radius;
    return safe_radius(center, field_->quick_distance(center, margin, gradient));
  }
  return safe_radius(center, gradient != nullptr ? field_->distance_and_gradient(center, *gradient)
                                                 : field_->distance(center));
}

template <int Dim>
double CoverBuilder<Dim>::measure(const Point<Dim>& center) {
  return measure_one(center, nullptr);
}

template <int Dim>
double CoverBuilder<Dim>::measure(const Point<Dim>& center, Point<Dim>& gradient) {
  return measure_one(center, &gradient);
}

// Counts a call with as many of `size` queries as the budget allows, and returns that number.
template <int Dim>
std::size_t CoverBuilder<Dim>::count_batch(std::size_t size) {
  auto count = static_cast<std::int64_t>(size);
  record_due_checkpoints(count);
  if (const auto limit = settings_.budget.max_queries) {
    count = std::clamp<std::int64_t>(*limit - field_queries_, 0, count);
  }
  field_queries_ += count;
  if (count > 0) ++field_calls_;
  return count;
}

template <int Dim>
std::size_t CoverBuilder<Dim>::measure(std::span<const Point<Dim>> centers,
                                       std::span<double> radii) {
  const std::size_t count = count_batch(centers.size());
  if (count > 0) field_->distances(centers.first(count), radii.first(count));
  for (std::size_t i = 0; i < count; ++i) radii[i] = safe_radius(centers[i], radii[i]);
  return count;
}

template <int Dim>
std::size_t CoverBuilder<Dim>::measure(std::span<const Point<Dim>> centers, std::span<double> radii,
                                       std::span<Point<Dim>> gradients) {
  const std::size_t count = count_batch(centers.size());
  if (count > 0)
    field_->distances_and_gradients(centers.first(count), radii.first(count),
                                    gradients.first(count));
  for (std::size_t i = 0; i < count; ++i) radii[i] = safe_radius(centers[i], radii[i]);
  return count;
}

template <int Dim>
void CoverBuilder<Dim>::add(const Bubble<Dim>& bubble) {
  cover_.add(bubble);
  added_in_.push_back(iterations_);
}

template <int Dim>
void CoverBuilder<Dim>::mark_reached(const Bubble<Dim>& bubble) {
  reached_.add(bubble);
  connected_ = connected_ || overlap(bubble, cover_[1]);
}

template <int Dim>
PlanStatus CoverBuilder<Dim>::status() const {
  if (cover_.size() == 0) return PlanStatus::start_in_collision;
  if (cover_.size() == 1) return PlanStatus::goal_in_collision;
  if (connected_) return PlanStatus::connected;
  return exhausted_ ? PlanStatus::no_path : PlanStatus::budget_exhausted;
}

template class CoverBuilder<2>;
template class CoverBuilder<3>;
template class CoverBuilder<any_dimension>;

}  // namespace bubblecover
