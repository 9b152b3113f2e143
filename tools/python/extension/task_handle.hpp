#pragma once

#include <exception>
#include <thread>

#include "bindings.hpp"
#include "bubblecover/stages/custom/planner.hpp"

namespace bubblecover::python {

/// A PlannerTask as Python sees it. Python may keep it beyond the trial, so `close` detaches it.
class TaskHandle {
 public:
  template <int Dim>
  explicit TaskHandle(PlannerTask<Dim>& task) : task_(&task) {}

  /// None once the planner has to stop.
  nb::object distances(const InputArray<2>& points) {
    return guarded([&]<int Dim>(PlannerTask<Dim>& task) {
      Reals values(points.shape(0));
      task.field().distances(to_points<Dim>(points), values);
      return to_array(std::move(values), {points.shape(0)});
    });
  }

  nb::object next_iteration() {
    return guarded([](auto& task) { return nb::cast(task.next_iteration()); });
  }

  nb::object submit_corners(const InputArray<2>& corners) {
    return guarded([&]<int Dim>(PlannerTask<Dim>& task) {
      task.submit(to_points<Dim>(corners));
      return nb::cast(true);
    });
  }

  nb::object submit_curve(const Reals& durations, const InputArray<3>& control_points) {
    return guarded([&](auto& task) {
      Trajectory curve = to_curve(control_points);
      curve.durations = durations;
      task.submit(std::move(curve));
      return nb::cast(true);
    });
  }

  /// Returns what stopped the planner, if anything did.
  std::exception_ptr close() {
    task_.reset();
    return std::exchange(stopped_by_, nullptr);
  }

 private:
  template <int Dim>
  static std::vector<Point<Dim>> to_points(const InputArray<2>& rows) {
    std::vector<Point<Dim>> points;
    for (std::size_t i = 0; i < rows.shape(0); ++i)
      points.emplace_back(std::span(rows.data() + i * rows.shape(1), rows.shape(1)));
    return points;
  }

  // A C++ exception would lose its type on the way through Python, so it is stored for `close`, and
  // Python gets None.
  template <class Work>
  nb::object guarded(Work work) {
    if (!task_ || std::this_thread::get_id() != thread_)
      throw std::runtime_error(
          "a planner's task serves only its own trial, on that trial's thread");
    nb::object result = nb::none();
    try {
      if (!stopped_by_) result = std::visit([&](auto* task) { return work(*task); }, *task_);
    } catch (...) {
      stopped_by_ = std::current_exception();
    }
    // Ctrl-C has raised KeyboardInterrupt.
    if (PyErr_Occurred() != nullptr) throw nb::python_error();
    return result;
  }

  std::optional<std::variant<PlannerTask<2>*, PlannerTask<3>*, PlannerTask<any_dimension>*>> task_;
  std::thread::id thread_ = std::this_thread::get_id();
  std::exception_ptr stopped_by_;
};

}  // namespace bubblecover::python
