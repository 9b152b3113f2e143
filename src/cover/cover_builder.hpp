#pragma once

#include <array>
#include <chrono>
#include <cstdint>
#include <span>
#include <string>
#include <vector>

#include "bubblecover/budget/budget.hpp"
#include "bubblecover/budget/status.hpp"
#include "bubblecover/cover/bubble_index.hpp"
#include "bubblecover/cover/bubble_path.hpp"
#include "bubblecover/cover/cover.hpp"
#include "bubblecover/field/field.hpp"
#include "bubblecover/geometry/query.hpp"

namespace bubblecover {

/// What all samplers have in common.
struct CoverSettings {
  double robot_radius = 0.1;
  /// Only the start's and the goal's bubble may be this small or smaller, and with `guided` those
  /// on the way out of a tight spot.
  double min_radius = 0.02;
  Budget budget;
};

/// The clocks that a builder reads for `CoverProgress`. Reading CPU time adds a few microseconds to
/// each cover.
enum class Clocks : std::uint8_t { none, wall, wall_and_cpu };

/// The state of a growing cover at one moment. Bubbles are only ever appended, so the cover at that
/// moment is the first `bubbles` of the final one.
struct CoverProgress {
  PlanStatus status = PlanStatus::budget_exhausted;
  std::int64_t field_queries = 0;
  std::int64_t iterations = 0;
  std::size_t bubbles = 0;
  double seconds = 0;
  /// The thread's CPU time, if the builder reads that clock.
  double seconds_cpu = 0;
  /// Calls to the field, each of one or more queries.
  std::int64_t field_calls = 0;
};

/// A cover as it grows. It turns field values into safe radii, counts the queries and keeps to the
/// budget, so a sampler only chooses centres. One builder serves many queries with the same memory.
///
///     if (builder.begin(field, query, settings)) grow_ebg(builder, options, random);
template <int Dim>
class CoverBuilder {
 public:
  /// Starts over with the bubbles of the start and the goal. False if either is in collision. The
  /// field must outlive the growth. `checkpoints` are smaller budgets at which progress is recorded
  /// for `finish`. They differ from the settings' budget in one limit, and are in ascending order.
  bool begin(const Field<Dim>& field, const Query<Dim>& query, const CoverSettings& settings,
             std::span<const Budget> checkpoints = {});

  /// For later covers. By default `wall`. A limit on the seconds holds with any.
  void set_clocks(Clocks clocks) { clocks_ = clocks; }
  /// Whether single queries of later covers use `Field::quick_distance`, as they do in `plan`. A
  /// radius above 1.5 times `min_radius` may then be a little less than the field allows.
  void use_quick_distances(bool wanted) { uses_quick_distances_ = wanted; }

  /// Counts one more iteration, or returns false if it is time to stop. After true, at least one
  /// query and one bubble are within the budget.
  bool next_iteration();
  /// Like `next_iteration`, but it goes on after the goal is connected, until a limit is reached.
  bool next_refinement();

  /// Whether no further bubble is wanted, so that any more queries would be wasted.
  bool done() const;

  /// The radius of the safe bubble at `center`, 0 or less if there is none. Costs one query.
  double measure(const Point<Dim>& center);
  /// The same, with the field's gradient there, or zero if it has none.
  double measure(const Point<Dim>& center, Point<Dim>& gradient);
  /// The same for as many of `centers` as the budget allows. Returns how many that was.
  std::size_t measure(std::span<const Point<Dim>> centers, std::span<double> radii);
  /// The same, with the gradients.
  std::size_t measure(std::span<const Point<Dim>> centers, std::span<double> radii,
                      std::span<Point<Dim>> gradients);

  /// The gradient at the start (0) or the goal (1).
  const Point<Dim>& end_gradient(int end) const { return end_gradients_[end]; }
  double robot_radius() const { return settings_.robot_radius; }
  double min_radius() const { return settings_.min_radius; }
  bool large_enough(double radius) const { return radius > settings_.min_radius; }

  /// For a planner that does its own measuring: the queries that the budget still allows, and a
  /// record of those that it made.
  std::int64_t queries_left() const {
    return settings_.budget.max_queries.value_or(INT64_MAX) - field_queries_;
  }
  void count_queries(std::int64_t queries, std::int64_t calls) {
    field_queries_ += queries;
    field_calls_ += calls;
  }

  /// Adds a measured bubble to the cover.
  void add(const Bubble<Dim>& bubble);
  /// Records that a bubble of the cover is connected to the start, and adds it to `reached()`.
  void mark_reached(const Bubble<Dim>& bubble);
  /// Says that a chain of the cover joins the start to the goal.
  void mark_connected() { connected_ = true; }
  /// Says that the sampler ends for lack of candidates, not of budget.
  void mark_exhausted() { exhausted_ = true; }
  /// The same, with a message for the user: what that rules out, and what to try.
  void mark_exhausted(std::string reason) {
    exhausted_ = true;
    exhaustion_reason_ = std::move(reason);
  }
  const std::string& exhaustion_reason() const { return exhaustion_reason_; }

  /// The shortest path that the sampler has found, if it looks for one. Else it has no bubbles.
  BubblePath& path() { return path_; }
  const BubblePath& path() const { return path_; }

  Query<Dim> query() const { return {cover_[0].center, cover_[1].center}; }
  const Field<Dim>& field() const { return *field_; }
  const Box<Dim>& bounds() const { return field_->bounds(); }
  const Cover<Dim>& cover() const { return cover_; }
  /// The start's bubble and those marked as reached.
  const BubbleIndex<Dim>& reached() const { return reached_; }

  PlanStatus status() const;
  std::int64_t field_queries() const { return field_queries_; }
  std::int64_t field_calls() const { return field_calls_; }
  std::int64_t iterations() const { return iterations_; }
  /// For each bubble, the iteration that added it.
  const std::vector<std::int64_t>& added_in() const { return added_in_; }

  /// Call after the growth. Returns the progress at each checkpoint, and then the final progress.
  std::span<const CoverProgress> finish();

 private:
  double safe_radius(const Point<Dim>& center, double distance) const;
  double measure_one(const Point<Dim>& center, Point<Dim>* gradient);
  double seconds() const;
  bool begin_iteration(bool is_done);
  bool is_spent(const Budget& budget) const;
  std::size_t count_batch(std::size_t size);
  void record_due_checkpoints(std::int64_t queries_to_come);
  void record_progress(std::int64_t field_queries);

  const Field<Dim>* field_ = nullptr;
  CoverSettings settings_;
  Cover<Dim> cover_;
  std::array<Point<Dim>, 2> end_gradients_;
  std::vector<std::int64_t> added_in_;
  BubblePath path_;
  BubbleIndex<Dim> reached_;
  std::string exhaustion_reason_;
  std::vector<Budget> checkpoints_;
  std::vector<CoverProgress> progress_;
  std::chrono::steady_clock::time_point began_;
  double cpu_began_ = 0;
  std::int64_t field_queries_ = 0;
  std::int64_t field_calls_ = 0;
  std::int64_t iterations_ = 0;
  Clocks clocks_ = Clocks::wall;
  bool uses_quick_distances_ = false;
  bool connected_ = false;
  bool exhausted_ = false;
};

}  // namespace bubblecover
