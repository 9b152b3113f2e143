#include "bubblecover/robot/detail/motion_prover.hpp"

#include <algorithm>
#include <bit>

#include "bubblecover/budget/interrupt.hpp"

namespace bubblecover::detail {
namespace {

// The first round's poses, for a motion in which a sphere may travel the robot's size.
constexpr double poses_per_size = 8;
constexpr double max_first_poses = 4096;
// A gap gets this many times the poses that its neighbours' reach suggests, but at most so many.
constexpr double gap_factor = 1.2;
constexpr double max_pieces_per_gap = 8;

// Bounds on the first two derivatives of one coordinate of a Bezier curve.
std::array<double, 2> bound_derivatives(std::span<const double> points, std::size_t joint,
                                        std::size_t joints) {
  const std::size_t order = points.size() / joints - 1;
  double step = 0;
  double bend = 0;
  for (std::size_t at = joint + joints; at < points.size(); at += joints) {
    step = std::max(step, std::abs(points[at] - points[at - joints]));
    if (at + joints < points.size())
      bend = std::max(bend, std::abs(points[at + joints] - 2 * points[at] + points[at - joints]));
  }
  const auto degree = static_cast<double>(order);
  return {degree * step, degree * (degree - 1) * bend};
}

}  // namespace

void MotionProver::begin(const CollisionModel& model, bool from_free_poses) {
  model_ = &model;
  batch_.prepare(model);
  checks_.assign(model.all_checks.begin(), model.all_checks.end());
  if (from_free_poses) checks_.resize(model.moving_checks);
}

Proof MotionProver::prove_edge(std::span<const double> from, std::span<const double> to,
                               ProofEffort& effort) {
  double travel = 0;
  for (std::size_t joint = 0; joint < from.size(); ++joint) {
    const double rate = std::abs(to[joint] - from[joint]);
    batch_.rates[joint].lane.fill(static_cast<float>(rate));
    travel += rate * model_->levers[joint];
  }
  const auto place = [&](const Times& times) {
    for (std::size_t joint = 0; joint < from.size(); ++joint) {
      const double first = from[joint];
      const double change = to[joint] - first;
      for (int lane = 0; lane < Row::size; ++lane)
        batch_.values[joint][lane] = first + times[lane] * change;
    }
  };
  return prove(travel, place, effort);
}

Proof MotionProver::prove_bezier(std::span<const double> control_points, ProofEffort& effort) {
  const std::size_t joints = model_->variables;
  const std::size_t order = control_points.size() / joints - 1;
  if (order <= 1)
    return prove_edge(control_points.first(joints), control_points.last(joints), effort);
  double travel = 0;
  for (std::size_t joint = 0; joint < joints; ++joint) {
    for (std::size_t at = joint + joints; at < control_points.size(); at += joints)
      travel += std::abs(control_points[at] - control_points[at - joints]) * model_->levers[joint];
  }
  blend_.resize(order + 1);
  const auto place = [&](const Times& times) {
    for (std::size_t joint = 0; joint < joints; ++joint) {
      for (std::size_t k = 0; k <= order; ++k) blend_[k].fill(control_points[k * joints + joint]);
      for (std::size_t size = order; size > 1; --size) {
        for (std::size_t k = 0; k < size; ++k) {
          for (int lane = 0; lane < Row::size; ++lane)
            blend_[k][lane] += times[lane] * (blend_[k + 1][lane] - blend_[k][lane]);
        }
      }
      const auto [max_rate, max_change] = bound_derivatives(control_points, joint, joints);
      for (int lane = 0; lane < Row::size; ++lane) {
        const double chord = blend_[1][lane] - blend_[0][lane];
        batch_.values[joint][lane] = blend_[0][lane] + times[lane] * chord;
        const double rate =
            static_cast<double>(order) * std::abs(chord) + max_change * batch_.wanted.lane[lane];
        batch_.rates[joint].lane[lane] = static_cast<float>(std::min(rate, max_rate));
      }
    }
  };
  return prove(travel, place, effort);
}

unsigned MotionProver::find_blocked(std::span<const double> poses, ProofEffort& effort) {
  const std::size_t joints = model_->variables;
  batch_.count = static_cast<int>(poses.size() / joints);
  for (int lane = 0; lane < Row::size; ++lane) {
    const double* pose = &poses[std::min(lane, batch_.count - 1) * joints];
    for (std::size_t joint = 0; joint < joints; ++joint) batch_.values[joint][lane] = pose[joint];
  }
  measure(checks_, Measure::poses, effort);
  return batch_.blocked;
}

void MotionProver::measure(std::span<const int> checks, Measure what, ProofEffort& effort) {
  InterruptScope::poll(model_->obstacles.each.empty() ? 1 : 64);
  measure_poses(*model_, checks, what, batch_);
  effort.poses += batch_.count;
  ++effort.field_calls;
}

template <class Place>
Proof MotionProver::prove(double travel, Place place, ProofEffort& effort) {
  gaps_.assign(1, {0, 1, 1 + static_cast<int>(std::min(poses_per_size * travel, max_first_poses))});
  for (std::span<const int> checks = checks_; !gaps_.empty(); checks = open_checks_) {
    divide_gaps();
    std::ranges::fill(batch_.falls_short, 0);
    if (const Proof proof = measure_pieces(checks, place, effort); !proof) {
      if (proof.verdict == Verdict::blocked) {
        const auto blocking = std::ranges::find(checks_, batch_.blocking_check);
        std::rotate(checks_.begin(), blocking, blocking + 1);
      }
      return proof;
    }
    find_gaps();
    if (gaps_.empty()) break;
    open_checks_.clear();
    for (const int check : checks_) {
      if (batch_.falls_short[check] != 0) open_checks_.push_back(check);
    }
  }
  return {};
}

// Each batch is spread over the whole motion, so that a collision shows early.
template <class Place>
Proof MotionProver::measure_pieces(std::span<const int> checks, Place place, ProofEffort& effort) {
  const std::size_t batches = pieces_.size() / Row::size;
  for (std::size_t first = batches; first-- > 0;) {
    batch_.count =
        static_cast<int>(std::min<std::int64_t>(Row::size, effort.max_poses - effort.poses));
    if (batch_.count <= 0) return {Verdict::out_of_budget};
    Times times;
    for (int lane = 0; lane < Row::size; ++lane) {
      const Piece& piece = pieces_[first + std::min(lane, batch_.count - 1) * batches];
      times[lane] = piece.middle;
      batch_.wanted.lane[lane] = static_cast<float>(piece.half_width);
    }
    place(times);
    measure(checks, Measure::motion, effort);
    if (batch_.blocked != 0) return {Verdict::blocked, times[std::countr_zero(batch_.blocked)]};
    if (batch_.count < Row::size) return {Verdict::out_of_budget};
    for (int lane = 0; lane < Row::size; ++lane) {
      const bool is_covered = batch_.reach.lane[lane] >= batch_.wanted.lane[lane];
      pieces_[first + lane * batches].reach = is_covered ? HUGE_VAL : batch_.reach.lane[lane];
    }
  }
  return {};
}

void MotionProver::find_gaps() {
  gaps_.clear();
  const auto poses_for = [](double width, double reach) {
    return 1 + static_cast<int>(std::min(gap_factor * width / (2 * reach), max_pieces_per_gap));
  };
  for (const auto& [middle, half_width, reach] : pieces_) {
    if (reach >= half_width) continue;
    const double low = middle - half_width;
    // Gaps on both sides of the border between two pieces become one.
    if (gaps_.empty() || gaps_.back().high < low - 1e-9 * half_width)
      gaps_.push_back({low, low, 0});
    Gap& before = gaps_.back();
    before.high = middle - reach;
    before.pieces = poses_for(before.high - before.low, reach);
    gaps_.push_back({middle + reach, middle + half_width, poses_for(half_width - reach, reach)});
  }
}

// A batch costs the same however few of its lanes are in use, so the gaps share the spare ones.
void MotionProver::divide_gaps() {
  std::size_t needed = 0;
  for (const Gap& gap : gaps_) needed += gap.pieces;
  const std::size_t spare = (Row::size - needed % Row::size) % Row::size;
  pieces_.resize(needed + spare);
  auto piece = pieces_.begin();
  for (std::size_t i = 0; i < gaps_.size(); ++i) {
    const auto& [low, high, own] = gaps_[i];
    const auto count = static_cast<int>(own + (spare + i) / gaps_.size());
    const double half_width = (high - low) / (2 * count);
    for (int k = 0; k < count; ++k) *piece++ = {low + (2 * k + 1) * half_width, half_width};
  }
}

}  // namespace bubblecover::detail
