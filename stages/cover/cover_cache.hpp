#pragma once

#include <deque>
#include <map>
#include <memory>
#include <mutex>
#include <optional>
#include <tuple>

#include "bubblecover/budget/stopwatch.hpp"
#include "bubblecover/cover/reusable_cover.hpp"

namespace bubblecover {

/// The reusable covers of the fields that trials are running on. Trials come in the order of their
/// environments, so it keeps only the covers in use and the latest few. It is thread-safe.
template <int Dim>
class CoverCache {
 public:
  struct Built {
    std::shared_ptr<const ReusableCover<Dim>> cover;
    /// What the first build took.
    double seconds;
  };

  /// Builds the cover unless it is there. Only callers that want the same cover wait for that.
  /// Fields are told apart by their addresses, so each must outlive the cache.
  Built get(const Field<Dim>& field, const CoverSettings& settings) {
    Entry& entry = entry_for({&field, settings.robot_radius, settings.min_radius});
    const std::scoped_lock building(entry.mutex);
    auto cover = entry.cover.lock();
    if (!cover) {
      const Stopwatch stopwatch;
      cover = std::make_shared<const ReusableCover<Dim>>(field, settings);
      if (!entry.seconds) entry.seconds = stopwatch.seconds();
      entry.cover = cover;
      keep(cover);
    }
    return {std::move(cover), *entry.seconds};
  }

 private:
  static constexpr std::size_t max_kept = 2;
  using Key = std::tuple<const Field<Dim>*, double, double>;

  struct Entry {
    std::mutex mutex;
    std::weak_ptr<const ReusableCover<Dim>> cover;
    std::optional<double> seconds;
  };

  Entry& entry_for(const Key& key) {
    const std::scoped_lock lock(mutex_);
    return entries_[key];
  }

  void keep(std::shared_ptr<const ReusableCover<Dim>> cover) {
    const std::scoped_lock lock(mutex_);
    latest_.push_back(std::move(cover));
    if (latest_.size() > max_kept) latest_.pop_front();
  }

  std::mutex mutex_;
  std::map<Key, Entry> entries_;
  std::deque<std::shared_ptr<const ReusableCover<Dim>>> latest_;
};

}  // namespace bubblecover
