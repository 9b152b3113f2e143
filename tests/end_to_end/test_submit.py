import json
import os
import re
import subprocess
import time

import one_node_slurm
import pytest
from conftest import shell

SPECIAL_CHARACTERS = """a "b" 'c' $(touch x) `touch y`; #%j é"""


@pytest.fixture(scope="module")
def slurm():
    with one_node_slurm.running() as cluster:
        yield cluster


def mock_slurm(cli, **programs):
    """Returns the environment that finds these shell scripts, and no other program."""
    for name, body in programs.items():
        (cli.folder / cli.save(name, f"#!/bin/sh\n{body}\n".encode())).chmod(0o755)
    return {"PATH": str(cli.folder)}


def submit(cli, *arguments, out="out", **options):
    return cli("submit", "sweep.json", "--out", out, "--jobs", 4, *arguments, **options)


def test_only_the_cancelled_task_is_submitted_again(cli, disc, slurm):
    disc |= {"name": SPECIAL_CHARACTERS, "repeats": 5, "metrics": {"save": ["trajectories"]}}
    cli.write("sweep.json", disc)
    out = cli.folder / SPECIAL_CHARACTERS
    options = {"out": SPECIAL_CHARACTERS, "env": slurm.environment}
    resources = ["--time", "5", "--mem", "500M", "--cpus", "2", "--max-concurrent", "2"]

    slurm("scontrol", "update", "PartitionName=main", "State=DOWN")
    array = submit(
        cli, *resources, f"--sbatch=--comment=\\{SPECIAL_CHARACTERS}", **options
    ).stdout.split()[2]
    job = slurm("scontrol", "show", "job", array)
    for fact in [
        "TimeLimit=00:05:00",
        "CPUs/Task=2",
        "ArrayTaskThrottle=2",
        f"Comment=\\{SPECIAL_CHARACTERS}",
    ]:
        assert fact in job
    assert f"job {array} is still at work" in submit(cli, status=2, **options).stderr
    slurm("scancel", f"{array}_1")
    # The tasks run the config as it was submitted.
    cli.write("sweep.json", {})
    slurm("scontrol", "update", "PartitionName=main", "State=UP")
    slurm.wait_for_empty_queue()
    (merge_log,) = out.glob("slurm/*_merge.log")
    assert "5 of 20 trials are missing" in merge_log.read_text()
    assert not (out / "results.h5").exists()

    cli.write("sweep.json", disc)
    assert "15 done already, 5 to run, in 1 of 4 tasks" in submit(cli, **options).stderr
    slurm.wait_for_empty_queue()
    cli.run(disc, out="clean")
    assert cli.untimed_rows(out) == cli.untimed_rows("clean")
    assert "nothing to submit" in submit(cli, **options).stderr
    assert not [*cli.folder.rglob("x"), *cli.folder.rglob("y")]


def test_flags_win_over_the_users_variables(cli, disc, slurm):
    cli.write("sweep.json", disc)
    variables = {
        "SBATCH_PARTITION": "absent",
        "SBATCH_TIMELIMIT": "1",
        "SBATCH_MEM_PER_CPU": "9",
        "SBATCH_JOB_NAME": "other",
        "SBATCH_ARRAY_INX": "7-8",
        "SBATCH_OUTPUT": "/dev/null",
        "SBATCH_ERROR": "/dev/null",
        "SBATCH_OPEN_MODE": "truncate",
        "SBATCH_WAIT": "1",
        "SBATCH_EXPORT": "NONE",
        "SBATCH_ACCOUNT": "lab",
        "SQUEUE_STATES": "COMPLETED",
        "SQUEUE_PARTITION": "absent",
        "SQUEUE_USERS": "nobody",
        "SQUEUE_NAMES": "other",
        "SQUEUE_FORMAT2": "Partition",
    }
    options = {"env": slurm.environment | variables, "timeout": 60}
    slurm("scontrol", "update", "PartitionName=main", "State=DOWN")
    done = submit(cli, "--partition", "main", "--time", "5", "--mem", "500M", **options)
    assert "SBATCH_ARRAY_INX is ignored" in done.stderr
    array, merge = (slurm("scontrol", "show", "job", job) for job in done.stdout.split()[2::3])
    for fact in ["Partition=main", "TimeLimit=00:05:00", "MinMemoryNode=500M", "Account=lab"]:
        assert fact in array
        assert fact in merge
    assert "ArrayTaskId=0-3 " in array
    assert "ArrayTaskId" not in merge
    assert "is still at work" in submit(cli, status=2, **options).stderr
    slurm("scontrol", "update", "PartitionName=main", "State=UP")
    slurm.wait_for_empty_queue()
    assert len(cli.rows()) == 4
    assert sum("1 to run" in log.read_text() for log in cli.folder.glob("out/slurm/*.log")) == 4


def test_a_requeued_task_keeps_its_log_and_its_trials(cli, disc, slurm):
    disc["planners"][0]["cover"] = {"type": "rbg", "stop": "budget", "max_seconds": 0.1}
    disc["planners"][0]["cover"]["max_queries"] = 10**9
    cli.write("sweep.json", {**disc, "repeats": 12})
    command = ["submit", "sweep.json", "--out", "out", "--jobs", 1]
    task = cli(*command, env=slurm.environment).stdout.split()[2] + "_0"
    assert one_node_slurm.wait_until(lambda: list(cli.folder.glob("out/parts/*.h5")), 60)
    slurm("scontrol", "requeue", task)
    assert "is still at work" in cli(*command, env=slurm.environment, status=2).stderr

    # Slurm holds a requeued task back for two minutes. Released within the second in which it was
    # stopped, it may end without running.
    time.sleep(3)

    def release():
        slurm("scontrol", "update", f"JobId={task}", "StartTime=now", check=False)
        return not slurm("squeue", "--noheader")

    assert one_node_slurm.wait_until(release, 180)
    log = (cli.folder / f"out/slurm/{task}.log").read_text()
    first, second = map(int, re.findall(r"(\d+) done already", log))
    assert first == 0 < second
    assert len(cli.rows()) == 48


def test_a_thousand_scattered_tasks_are_submitted_again(cli, disc):
    # Each of 2,000 tasks has one trial, and the even ones are done.
    cli.write("sweep.json", {**disc, "repeats": 500})
    cli("run", "sweep.json", "--out", "out", "--shard", "0/2")
    environment = mock_slurm(cli, sbatch='echo "$*" >>calls; echo 7')
    done = cli("submit", "sweep.json", "--out", "out", "--jobs", 2000, env=environment)
    assert "1000 to run, in 1000 of 2000 tasks" in done.stderr
    assert " --array=0-999 " in (cli.folder / "calls").read_text()

    script = (cli.folder / "out/slurm/array.sh").read_text()
    assert max(len(line) for line in script.splitlines() if line.startswith("#SBATCH")) < 1000
    each = 'for SLURM_ARRAY_TASK_ID in $(seq 0 999); do (eval "$1"); done'
    printed = shell("sh", "-c", each, "-", script.replace("\nexec ", "\necho "))
    assert re.findall(r"--shard (\d+)/2000", printed) == [str(i) for i in range(1, 2000, 2)]
    shell("/bin/sh", "-c", script, env={"SLURM_ARRAY_TASK_ID": "999"})
    assert json.loads(cli("status", "out", "--json").stdout)["done"] == 1001


def test_what_sbatch_refuses_is_reported(cli, disc, slurm):
    cli.write("sweep.json", {**disc, "repeats": 1000})
    options = {"status": 1, "env": slurm.environment}
    assert "invalid partition" in submit(cli, "--partition", "absent", **options).stderr.lower()
    assert "MaxArraySize" in cli("submit", "sweep.json", "--jobs", 2000, **options).stderr


def test_the_printed_script_runs_a_shard_from_anywhere(cli, disc):
    disc["environments"][0]["ingest"]["path"] = "${MAPS}/disc.json"
    cli.write("sweep.json", disc)
    environment = {**os.environ, "MAPS": "."}
    script = submit(
        cli, "--dry-run", "--max-concurrent", 2, out=SPECIAL_CHARACTERS, env=environment
    ).stdout
    assert "#SBATCH --array=0-3%2\n" in script
    assert not (cli.folder / SPECIAL_CHARACTERS).exists()

    # This fails after it has saved the config for the tasks.
    failed = submit(cli, out=SPECIAL_CHARACTERS, env={**environment, "PATH": "/absent"}, status=1)
    assert "there is no sbatch" in failed.stderr
    subprocess.run(["/bin/sh", "-c", script], cwd="/", env={"SLURM_ARRAY_TASK_ID": "3"}, check=True)
    assert json.loads(cli("status", SPECIAL_CHARACTERS, "--json").stdout)["done"] == 1

    cli.save("disc.json", (cli.folder / "disc.json").read_bytes() + b" ")
    late = subprocess.run(
        ["/bin/sh", "-c", script], env={"SLURM_ARRAY_TASK_ID": "2"}, capture_output=True
    )
    assert b"changed since the job was submitted" in late.stderr


def test_a_second_submit_needs_force_if_squeue_fails(cli, disc):
    cli.write("sweep.json", disc)
    environment = mock_slurm(
        cli, sbatch='echo "$*" >>calls; echo "7;west"', squeue='echo "timed out: $*"; exit 1'
    )
    assert submit(cli, env=environment).stdout == "array job 7\nmerge job 7\n"
    merge = (cli.folder / "calls").read_text().splitlines()[1].split()
    assert {"--clusters=west", "--dependency=afterany:7"} <= set(merge)
    assert "--clusters=west" in submit(cli, env=environment, status=1).stderr
    submit(cli, "--force", env=environment)


def test_a_line_break_cannot_enter_the_script(cli, disc):
    cli.write("sweep.json", {**disc, "name": "a\ntouch x"})
    assert "\ntouch" not in submit(cli, "--dry-run").stdout
    assert "line break" in submit(cli, "--dry-run", "--time", "1\ntouch x", status=2).stderr
    assert "backslash" in submit(cli, "--dry-run", out="a\\b", status=2).stderr
    assert "one option" in submit(cli, "--dry-run", "--sbatch=-A a -q b", status=2).stderr
