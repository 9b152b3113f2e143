#include <CLI/CLI.hpp>
#include <csignal>
#include <functional>
#include <iostream>
#include <memory>

#include "bubblecover/io/error.hpp"
#include "bubblecover/pipeline/cli/commands.hpp"
#include "bubblecover/pipeline/cli/console.hpp"
#include "bubblecover/pipeline/config/reference.hpp"
#include "bubblecover/pipeline/program.hpp"
#include "bubblecover/pipeline/store/provenance.hpp"

namespace bubblecover::cli {
namespace {

// From version 2.5, CLI11 wraps a footer as a paragraph, which breaks its example commands.
class VerbatimFooter final : public CLI::Formatter {
 public:
  std::string make_footer(const CLI::App* /*app*/) const override { return ""; }

  std::string make_help(const CLI::App* app, std::string name,
                        CLI::AppFormatMode mode) const override {
    std::string help = Formatter::make_help(app, std::move(name), mode);
    if (mode == CLI::AppFormatMode::Sub) return help;
    help.erase(help.find_last_not_of(" \n") + 1);
    return help + "\n\n" + app->get_footer() + '\n';
  }
};

class Commands {
 public:
  explicit Commands(CLI::App& app) : app_(app) {}

  /// Adds a command. Returns its parser, and the arguments that its flags should be bound to.
  template <class Arguments>
  std::pair<CLI::App&, Arguments&> add(const char* name, int (*command)(const Arguments&),
                                       const char* purpose, const std::string& examples) {
    const auto arguments = std::make_shared<Arguments>();
    CLI::App& flags = *app_.add_subcommand(name, purpose);
    flags.footer("Examples:\n" + examples);
    flags.callback([=, this] { chosen_ = [=] { return command(*arguments); }; });
    return {flags, *arguments};
  }

  int run_chosen() const { return chosen_(); }

 private:
  CLI::App& app_;
  std::function<int()> chosen_;
};

void add_repeatable(CLI::App& flags, const char* name, std::vector<std::string>& target,
                    const char* form, const char* meaning) {
  flags.add_option(name, target, meaning)->type_name(form)->allow_extra_args(false);
}

void add_threads(CLI::App& flags, std::optional<int>& threads) {
  flags.add_option("--threads", threads, "By default all that the process was given")
      ->check(CLI::Range(1, 4096));
}

void add_experiment_flags(CLI::App& flags, ExperimentArguments& arguments) {
  flags
      .add_option("CONFIG", arguments.config,
                  "The experiment, in JSON, or the name of a bundled one")
      ->required();
  flags.add_option("--out", arguments.out, "The output folder; by default results/runs/NAME")
      ->type_name("DIR");
  add_repeatable(flags, "--set", arguments.overrides, "KEY=VALUE", "Changes a value of the config");
  flags
      .add_option("--config-folder", arguments.config_folder,
                  "Where the config's relative paths start; by default its own folder")
      ->type_name("DIR");
  flags
      .add_option("--cache", arguments.cache,
                  "Where fitted fields are kept; by default fields/ in the output folder")
      ->type_name("DIR");
  flags
      .add_option("--other-versions", arguments.other_versions,
                  "What to do with trials that another version of the program left in the folder")
      ->check(CLI::IsMember({"refuse", "reuse", "rerun"}));
  flags.add_flag("--retry-errors", arguments.retry_errors, "Runs trials of status `error` again");
}

void add_robot_files(CLI::App& flags, RobotArguments& robot) {
  flags.add_option("--srdf", robot.srdf, "The robot's groups and unchecked pairs of links")
      ->type_name("FILE");
  flags.add_option("--group", robot.group, "The SRDF's group to plan for")->type_name("NAME");
  flags.add_option("--joint-limits", robot.joint_limits, "MoveIt's joint_limits.yaml")
      ->type_name("FILE");
}

void add_robot_flags(CLI::App& flags, RobotArguments& robot) {
  auto& group = *flags.add_option_group("Robot");
  auto* urdf =
      group
          .add_option("--robot", robot.urdf, "A URDF, or the bundled small_arm; by default a ball")
          ->type_name("FILE");
  add_robot_files(group, robot);
  group.add_option("--padding", robot.padding, "Metres to keep from obstacles; by default 0");
  group.add_option("--request", robot.request, "A MoveIt request with the start and the goal")
      ->type_name("FILE");
  for (const char* flag : {"--srdf", "--group", "--joint-limits", "--padding", "--request"})
    group.get_option(flag)->needs(urdf);
}

void add_init(Commands& commands) {
  auto [flags, arguments] = commands.add(
      "init", init, "Writes a starting config for a map, and a picture of its free space",
      "  bubblecover init flat\n"
      "  bubblecover init office.yaml\n"
      "  bubblecover init cell --robot small_arm --out arm.json\n"
      "  bubblecover init scan.ply --radius 0.2 --set ingest.scale=0.001 --out scan.json");
  flags.add_option("MAP", arguments.map, "The map file, or the name of a bundled scene")
      ->required();
  flags.add_option("--out", arguments.out, "By default experiment.json")->type_name("FILE");
  flags.add_option("--radius", arguments.radius, "The robot's, in metres; by default 0.1");
  add_repeatable(flags, "--set", arguments.overrides, "KEY=VALUE",
                 "An option of a stage, such as ingest.scale or queries.random");
  flags.add_flag("--force", arguments.force, "Replaces the config and the picture if they exist");
  flags.add_flag("--no-picture", arguments.no_picture, "Writes only the config");
  add_robot_flags(flags, arguments.robot);
}

void add_list(Commands& commands) {
  auto [flags, arguments] = commands.add(
      "list", list, "Shows the readers, fields, samplers and baselines with their options",
      "  bubblecover list samplers\n"
      "  bubblecover list configs");
  flags
      .add_option("KIND", arguments.kind,
                  "By default all; `configs` and `robots` are the bundled files")
      ->check(CLI::IsMember(
          {"readers", "fields", "samplers", "baselines", "planners", "configs", "robots"}));
  flags.add_flag("--json", arguments.json, "Prints one JSON object");
}

void add_run(Commands& commands) {
  auto [flags, arguments] = commands.add(
      "run", run, "Runs the trials of an experiment that its folder lacks",
      "  bubblecover run demo --out out/demo\n"
      "  bubblecover run sweep.json --set repeats=10 --set planners.ebg.cover.overlap=0.3\n"
      "  bubblecover run sweep.json --out out/sweep --shard 0/4");
  add_experiment_flags(flags, arguments);
  add_threads(flags, arguments.threads);
  flags.add_option("--shard", arguments.shard, "Runs only share I of N, counting from 0")
      ->type_name("I/N");
  flags.add_option("--submitted-as", arguments.submitted_as)->group("");
  flags.add_flag("--dry-run", arguments.dry_run, "Checks the config and lists its trials");
}

void add_submit(Commands& commands) {
  auto [flags, arguments] = commands.add(
      "submit", submit, "Runs the trials that a folder lacks as a Slurm job array, and merges them",
      "  bubblecover submit sweep.json --out out/sweep --jobs 100 --time 2:00:00 --mem 2G\n"
      "  bubblecover submit sweep.json --out out/sweep --jobs 8 --sbatch=--account=lab --dry-run");
  add_experiment_flags(flags, arguments);
  flags.add_option("--jobs", arguments.slurm.jobs, "Tasks to share the trials among")
      ->required()
      ->check(CLI::Range(1, 4'000'000));
  flags.add_option("--partition", arguments.slurm.partition, "By default the cluster's");
  flags.add_option("--time", arguments.slurm.time, "Limit of each task, as sbatch takes it");
  flags.add_option("--mem,--memory", arguments.slurm.memory, "Memory of each task, such as 2G");
  flags
      .add_option("--cpus,--cpus-per-task", arguments.slurm.cpus,
                  "Threads of each task; by default 1")
      ->check(CLI::Range(1, 4096));
  flags
      .add_option("--max-concurrent", arguments.slurm.max_concurrent, "Most tasks that run at once")
      ->check(CLI::Range(1, 4'000'000));
  add_repeatable(flags, "--sbatch", arguments.slurm.sbatch, "OPTION",
                 "A further option of sbatch, for both jobs");
  flags.add_flag("--force", arguments.force, "Submits although earlier tasks are still queued");
  flags.add_flag("--dry-run", arguments.dry_run, "Prints the array's script, and changes nothing");
}

void add_motion_flags(CLI::App& flags, PlanArguments& arguments) {
  auto& group = *flags.add_option_group("Motion");
  group.add_option("--max-velocity", arguments.max_velocity, "In m/s");
  group.add_option("--max-acceleration", arguments.max_acceleration, "In m/s^2");
  for (const std::string flag : {"--initial-velocity", "--initial-acceleration", "--final-velocity",
                                 "--final-acceleration"}) {
    group.add_option(flag, arguments.motion[flag], "By default zero")->type_name("X,Y[,Z]");
  }
}

void add_file_flags(CLI::App& flags, PlanFiles& files) {
  auto& group = *flags.add_option_group("Files");
  auto* samples =
      group.add_option("--samples", files.samples, "Writes position, velocity and acceleration")
          ->type_name("FILE.csv");
  group.add_option("--rate", files.rate, "Samples per second; by default 100");
  group.add_option("--ros2", files.ros2, "Writes a robot's JointTrajectory message for ROS 2")
      ->type_name("FILE.yaml");
  group.add_option("--ros1", files.ros1, "The same for ROS 1")->type_name("FILE.yaml");
  group.add_option("--vehicle", files.vehicle, "Adds its states and inputs to the samples")
      ->check(CLI::IsMember({"quadrotor", "unicycle"}))
      ->needs(samples);
  group.add_option("--bezier", files.bezier, "Writes the durations and control points")
      ->type_name("FILE.json");
  group.add_option("--crazyflie", files.crazyflie, "Writes Crazyflie's polynomials")
      ->type_name("FILE.csv");
  auto* yaw = group
                  .add_option("--yaw-degrees", files.yaw_degrees,
                              "A quadrotor's, or that at the start and at the goal; by default 0")
                  ->type_name("A[,B]");
  group.add_flag("--face-forward", files.face_forward, "Yaw follows the way of travel")
      ->excludes(yaw);
  group.add_option("--height", files.height, "A quadrotor's z over a 2D map; by default 1 m");
  group.add_option("--picture", files.picture, "Draws the map, the bubbles and the path")
      ->type_name("FILE.png|pdf|svg");
}

void add_plan(Commands& commands) {
  auto [flags, arguments] = commands.add(
      "plan", plan, "Plans one trajectory",
      "  bubblecover plan flat --start 1,1 --goal 12,8 --objective snap\n"
      "  bubblecover plan cell --robot small_arm --request request1 --ros2 motion.yaml\n"
      "  bubblecover plan room.ply --start -1,0.5,1 --goal 2,-1,1 --radius 0.2 --json\n"
      "  bubblecover plan room.ply --start -1,0.5,1 --goal 2,-1,1 --objective snap \\\n"
      "      --max-velocity 2 --max-acceleration 3 --crazyflie flight.csv --picture flight.png\n"
      "  bubblecover plan map.json --start 1,1 --goal 9,4 --planner rbg --set "
      "cover.min_radius=0.01");
  flags.add_option("MAP", arguments.map, "The map file, or the name of a bundled scene")
      ->required();
  flags.add_option("--start", arguments.start, "In metres, or a value for each joint of the robot")
      ->type_name("X,Y[,Z]");
  flags.add_option("--goal", arguments.goal, "The same")->type_name("X,Y[,Z]");
  flags.add_option("--radius", arguments.radius, "The robot's, in metres; by default 0.1");
  flags.add_option("--objective", arguments.objective,
                   "length (the default), velocity, acceleration, jerk (that for a robot) or snap");
  flags.add_option("--planner", arguments.planner,
                   "The type of a sampler, a baseline or a custom planner");
  flags.add_option("--seed", arguments.seed, "By default 0");
  add_repeatable(flags, "--set", arguments.overrides, "KEY=VALUE",
                 "An option of a stage, such as ingest.cell_size or cover.min_radius");
  flags.add_flag("--json", arguments.json, "Prints the trial with its segments as one JSON object");
  add_robot_flags(flags, arguments.robot);
  add_motion_flags(flags, arguments);
  add_file_flags(flags, arguments.files);
}

void add_inspect(Commands& commands) {
  auto [flags, arguments] =
      commands.add("inspect", inspect, "Says what a map file or a URDF holds",
                   "  bubblecover inspect hotel_room\n"
                   "  bubblecover inspect small_arm --at 0,0.5,1,0,1,0\n"
                   "  bubblecover inspect map.json --at 1,2 --at -3.5,0 --json\n"
                   "  bubblecover inspect scan.ply --set ingest.scale=0.001 --picture scan.png");
  flags.add_option("MAP", arguments.map, "The map file, or the name of a bundled scene")
      ->required();
  add_repeatable(flags, "--at", arguments.points, "X,Y[,Z]",
                 "Gives the field's distance there, or for a robot's pose where its links are");
  add_robot_files(flags, arguments.robot);
  flags
      .add_option("--picture", arguments.picture,
                  "Draws the map and its field, in 3D on planes through the first --at")
      ->type_name("FILE.png|pdf|svg");
  add_repeatable(flags, "--set", arguments.overrides, "KEY=VALUE",
                 "An option of ingest, fit or robot, such as ingest.free_space");
  flags.add_flag("--json", arguments.json, "Prints one JSON object");
}

void add_folder(CLI::App& flags, std::string& folder) {
  flags.add_option("DIR", folder, "The output folder of a run")->required();
}

void add_export(Commands& commands) {
  auto [flags, arguments] =
      commands.add("export", export_results, "Writes results as text",
                   "  bubblecover export out/demo --format csv --out trials.csv\n"
                   "  bubblecover export out/demo --format jsonl | head -1\n"
                   "  bubblecover export out/demo --format ompl --out logs/");
  add_folder(flags, arguments.folder);
  flags.add_option("--format", arguments.format, "By default csv")
      ->check(CLI::IsMember({"csv", "jsonl", "ompl"}));
  flags
      .add_option("--out", arguments.out,
                  "By default standard output. With ompl, a folder gets a log for each environment")
      ->type_name("FILE");
}

void add_report(Commands& commands) {
  auto [flags, arguments] =
      commands.add("report", report, "Writes the figures, the tables and index.html",
                   "  bubblecover report out/demo\n"
                   "  bubblecover report out/ablation --by cover.overlap --where robot_radius=0.1\n"
                   "  bubblecover report out/ours out/baselines --reference rrt --out out/both");
  flags.add_option("DIR", arguments.folders, "The output folders of one or more runs")->required();
  flags.add_option("--out", arguments.out, "By default report/ in the first DIR")
      ->type_name("FOLDER");
  add_repeatable(flags, "--by", arguments.by, "KEY",
                 "The swept key on the x axis; by default each. Give two for their heat map");
  flags.add_option("--reference", arguments.reference, "The planner to pair all others with")
      ->type_name("PLANNER");
  add_repeatable(flags, "--where", arguments.where, "KEY=VALUE",
                 "Keeps only this value of an option, or of planner, environment or run");
  add_threads(flags, arguments.threads);
}

void add_compare(Commands& commands) {
  auto [flags, arguments] = commands.add(
      "compare", compare, "Pairs the trials of two runs, and says what got better or worse",
      "  bubblecover compare out/before out/after\n"
      "  bubblecover compare out/before out/after --json");
  flags.add_option("A", arguments.before, "The output folder of the earlier run")->required();
  flags.add_option("B", arguments.after, "That of the run to judge against it")->required();
  flags.add_flag("--json", arguments.json, "Prints one JSON object");
}

void add_status(Commands& commands) {
  auto [flags, arguments] = commands.add("status", show_status,
                                         "Counts done, missing and failed trials, during a run too",
                                         "  bubblecover status out/sweep");
  add_folder(flags, arguments.folder);
  flags.add_flag("--json", arguments.json, "Prints the totals as one JSON object");
}

void add_merge(Commands& commands) {
  auto [flags, arguments] =
      commands.add("merge", merge, "Joins what shards have saved into results.h5",
                   "  bubblecover merge out/sweep");
  add_folder(flags, arguments.folder);
  flags.add_flag("--partial", arguments.partial, "Writes what is done even if trials are missing");
}

void add_replay(Commands& commands) {
  auto [flags, arguments] = commands.add(
      "replay", replay, "Runs one trial again, saves its cover and trajectory, and checks its row",
      "  bubblecover replay out/demo 17 --picture trial.png\n"
      "  bubblecover replay out/demo 5f0c2e9a41b7d368 --set ingest.path=maps/flat.json --json");
  add_folder(flags, arguments.folder);
  flags.add_option("TRIAL", arguments.trial, "Its row, counting from 0, or its trial_id")
      ->required();
  flags.add_option("--out", arguments.out, "By default DIR/replays/TRIAL_ID.json")
      ->type_name("FILE");
  add_repeatable(flags, "--set", arguments.overrides, "KEY=VALUE",
                 "Where a file has moved to, such as ingest.path or robot.urdf");
  flags.add_option("--picture", arguments.picture, "Draws the map, the cover and the trajectory")
      ->type_name("FILE.png|pdf|svg");
  flags.add_flag("--json", arguments.json, "Also prints the trial as one JSON object");
}

int print_schema(const bool& markdown) {
  std::cout << (markdown ? config_reference() : config_schema());
  return exit_done;
}

void add_schema(Commands& commands) {
  auto [flags, markdown] =
      commands.add("schema", print_schema, "Prints the JSON Schema of a config",
                   "  bubblecover schema > schema.json");
  flags.add_flag("--markdown", markdown, "Prints every option as a table instead");
}

int parse_and_run(int count, const char* const* words) {
  CLI::App app("Motion planning on distance fields with safe bubbles.", "bubblecover");
  app.formatter(std::make_shared<VerbatimFooter>());
  app.set_version_flag("--version",
                       std::string("bubblecover ") + build::version + " (" + build::commit + ")");
  app.require_subcommand(0, 1);
  app.footer(
      "Examples:\n"
      "  bubblecover run demo --out out/demo\n"
      "  bubblecover report out/demo\n"
      "  bubblecover plan --help\n\n"
      "Exit status: 0 done, 1 failed while running or no path, 2 bad usage or input.");
  Commands commands(app);
  for (const auto add :
       {add_init, add_run, add_submit, add_plan, add_inspect, add_export, add_report, add_compare,
        add_status, add_merge, add_replay, add_list, add_schema}) {
    add(commands);
  }
  try {
    app.parse(count, words);
  } catch (const CLI::ParseError& error) {
    return app.exit(error) == 0 ? exit_done : exit_bad_input;
  }
  if (!app.get_subcommands().empty()) return commands.run_chosen();
  std::cerr << app.help();
  return exit_bad_input;
}

}  // namespace
}  // namespace bubblecover::cli

int bubblecover::run_program(int argc, const char* const* argv) {
  // Exceeding a file size limit then fails the write, which we can report, instead of killing us.
  std::signal(SIGXFSZ, SIG_IGN);
  try {
    const int status = cli::parse_and_run(argc, argv);
    if (std::cout.flush()) return status;
    cli::log_line("error: cannot write to standard output");
  } catch (const InputError& error) {
    cli::log_line(std::string("error: ") + error.what());
    return cli::exit_bad_input;
  } catch (const std::bad_alloc&) {
    cli::log_line("error: out of memory");
  } catch (const std::exception& error) {
    cli::log_line(std::string("error: ") + error.what());
  }
  return cli::exit_failed;
}
