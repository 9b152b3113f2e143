#include "bubblecover/pipeline/store/part_writer.hpp"

#include <algorithm>
#include <utility>

#include "bubblecover/budget/stopwatch.hpp"
#include "bubblecover/pipeline/store/part.hpp"
#include "bubblecover/pipeline/store/sort_by_row.hpp"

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
  pending_.rows.push_back(manifest_.row_of(trial));
  pending_.outcomes.push_back(std::move(outcome));
  ++added_;
  if (pending_.bytes >= part_block_bytes) changed_.notify_all();
}

void PartWriter::write_loop() {
  const Stopwatch running;
  Stopwatch unsaved;
  // It takes turns with `pending_`, so that both keep their memory.
  Batch batch;
  for (bool last = false; !last;) {
    std::unique_lock lock(mutex_);
    const bool urgent = changed_.wait_for(lock, std::chrono::milliseconds(100), [this] {
      return closing_ || pending_.bytes >= part_block_bytes;
    });
    last = closing_;
    const bool due = urgent || stop_ || unsaved.seconds() >= saving_interval(running.seconds());
    if (due) std::swap(batch, pending_);
    const std::int64_t added = added_;
    lock.unlock();
    changed_.notify_all();
    if (!batch.rows.empty()) {
      save(batch);
      unsaved = {};
    }
    report_progress_(added);
  }
  // After a signal, the process should end at once.
  if (!stop_) compactor_.finish();
}

void PartWriter::save(Batch& batch) {
  std::vector<TrialKey> keys;
  keys.reserve(batch.rows.size());
  for (const std::int64_t row : batch.rows)
    keys.push_back(manifest_.key_of(manifest_.trial_at(row)));
  sort_by_row(batch.rows, keys, batch.outcomes);
  const std::filesystem::path part = write_part(folder_, keys, batch.outcomes, provenance_);
  batch.rows.clear();
  batch.outcomes.clear();
  batch.bytes = 0;
  compactor_.add(part);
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
