#include <future>
#include <mutex>

#include "bindings.hpp"
#include "bubblecover/io/json.hpp"
#include "bubblecover/pipeline/cli/console.hpp"
#include "bubblecover/pipeline/config/installation.hpp"
#include "bubblecover/pipeline/experiment/threads.hpp"
#include "bubblecover/pipeline/output/progress.hpp"
#include "bubblecover/pipeline/output/summary.hpp"
#include "bubblecover/pipeline/program.hpp"
#include "bubblecover/pipeline/store/run_folder.hpp"

namespace bubblecover::python {
namespace {

// Only one thread at a time may use HDF5.
std::unique_lock<std::mutex> lock_hdf5() {
  static std::mutex mutex;
  std::unique_lock lock(mutex, std::try_to_lock);
  if (!lock) throw std::runtime_error("another experiment is running in this process");
  return lock;
}

// Python handles signals on its main thread only, so the trials run on another thread while this
// one polls for signals.
void run_interruptibly(const RunFolder& run_folder, int threads, bool shows_progress) {
  const Schedule schedule = run_folder.schedule({});
  if (schedule.trials() == 0) return;
  std::atomic<bool> stop = false;
  std::optional<Progress> progress;
  if (shows_progress) progress.emplace(schedule.trials());
  const auto show = [&](std::int64_t done) {
    if (progress) progress->update(done);
  };
  auto saved =
      std::async(std::launch::async, [&] { return run_folder.run(schedule, threads, stop, show); });
  while (saved.wait_for(std::chrono::milliseconds(50)) != std::future_status::ready) {
    const nb::gil_scoped_acquire locked;
    if (PyErr_CheckSignals() == 0) continue;
    stop = true;
    throw nb::python_error();
  }
  saved.get();
}

// `config` is JSON text, or else the name of a file.
std::filesystem::path run_experiment(const std::variant<std::string, nb::bytes>& config,
                                     const std::filesystem::path& out, std::optional<int> threads,
                                     const std::string& other_versions, bool retry_errors,
                                     bool verbose) {
  const auto lock = lock_hdf5();
  const auto* text = std::get_if<std::string>(&config);
  Config read =
      text ? read_config(with_plain_keys(parse_json(*text, "config"), "config"), "config", "")
           : load_config(find_config(std::get<nb::bytes>(config).c_str()));

  const nb::gil_scoped_release unlocked;
  RunFolder run_folder(std::move(read), {out, "", other_versions, retry_errors},
                       verbose ? cli::log_line : cli::log_if_warning);
  run_folder.begin();
  run_interruptibly(run_folder, threads.value_or(available_threads()), verbose);
  run_folder.merge(summarize);
  return run_folder.paths().results();
}

int run_command(const std::vector<nb::bytes>& own_command,
                const std::vector<nb::bytes>& arguments) {
  const auto lock = lock_hdf5();
  launch() = {{}, own_command.at(0).c_str()};
  for (const nb::bytes& word : own_command) launch().command.emplace_back(word.c_str());
  std::vector<const char*> words{"bubblecover"};
  for (const nb::bytes& word : arguments) words.push_back(word.c_str());
  const nb::gil_scoped_release unlocked;
  return run_program(static_cast<int>(words.size()), words.data());
}

}  // namespace

void bind_experiments(nb::module_& core) {
  core.def("run", run_experiment, nb::arg("config"), nb::arg("out"), nb::arg("threads").none(),
           nb::arg("other_versions"), nb::arg("retry_errors"), nb::arg("verbose"));
  core.def("main", run_command);
  core.def("bundled_configs", bundled_configs);
}

}  // namespace bubblecover::python
