#include "bubblecover/pipeline/store/part_writer.hpp"

#include <algorithm>
#include <utility>

#include "bubblecover/budget/stopwatch.hpp"
#include "bubblecover/pipeline/store/part.hpp"

namespace bubblecover {
namespace {

// Save often at first, so that a short run loses little, and less often later, to spare a file
// server.
double saving_interval(double seconds_run) { return std::clamp(seconds_run / 4, 0.2, 5.0); }

}  // namespace

PartWriter::PartWriter(std::filesystem::path folder, const Manifest& manifest, Json provenance,
                       std::atomic<bool>& stop, std::function<void(std::int64_t)> report_progress,
                       Log warn)
    : folder_(std::move(folder)),
      manifest_(manifest),
      provenance_(std::move(provenance)),
      stop_(stop),
      report_progress_(std::move(report_progress)),
      compactor_(manifest, std::move(warn)) {
  thread_ = std::thread([this] {
    try {
      write_loop();
    } catch (...) {
      const std::scoped_lock lock(mutex_);
      failure_ = std::current_exception();
      stop_ = true;
      changed_.notify_all();
    }
  });
}

PartWriter::~PartWriter() { close(); }

void PartWriter::add(const Trial& trial, Outcome outcome) {
  std::unique_lock lock(mutex_);
  changed_.wait(lock, [this] { return pending_.bytes < 2 * part_block_bytes || failure_; });
  pending_.bytes += bytes_of(outcome);
  pending_.rows.emplace_back(manifest_.row_of(trial), std::move(outcome));
  ++added_;
  if (pending_.bytes >= part_block_bytes) changed_.notify_all();
}

void PartWriter::write_loop() {
  const Stopwatch running;
  Stopwatch unsaved;
  for (bool last = false; !last;) {
    std::unique_lock lock(mutex_);
    const bool urgent = changed_.wait_for(lock, std::chrono::milliseconds(100), [this] {
      return closing_ || pending_.bytes >= part_block_bytes;
    });
    last = closing_;
    const bool due = urgent || stop_ || unsaved.seconds() >= saving_interval(running.seconds());
    Batch batch = due ? std::exchange(pending_, {}) : Batch();
    const std::int64_t added = added_;
    lock.unlock();
    changed_.notify_all();
    if (!batch.rows.empty()) {
      save(std::move(batch));
      unsaved = {};
    }
    report_progress_(added);
  }
  // After a signal, the process should end at once.
  if (!stop_) compactor_.finish();
}

void PartWriter::save(Batch batch) {
  std::ranges::sort(batch.rows, {}, [](const auto& row) { return row.first; });
  std::vector<TrialKey> keys;
  std::vector<Outcome> outcomes;
  outcomes.reserve(batch.rows.size());
  for (auto& [row, outcome] : batch.rows) {
    keys.push_back(manifest_.key_of(manifest_.trial_at(row)));
    outcomes.push_back(std::move(outcome));
  }
  compactor_.add(write_part(folder_, keys, outcomes, provenance_));
}

void PartWriter::close() {
  if (!thread_.joinable()) return;
  {
    const std::scoped_lock lock(mutex_);
    closing_ = true;
  }
  changed_.notify_all();
  thread_.join();
}

std::int64_t PartWriter::finish() {
  close();
  if (failure_) std::rethrow_exception(failure_);
  return added_;
}

}  // namespace bubblecover
