import json
import os
import re

import pytest


def write_map(path, radius):
    path.parent.mkdir(parents=True, exist_ok=True)
    disc = {"type": "sphere", "center": [0, 0], "radius": radius}
    path.write_text(json.dumps({"bounds": {"min": [-4, -4], "max": [4, 4]}, "obstacles": [disc]}))


def write_maps(folder, *names):
    for number, name in enumerate(names):
        write_map(folder / name, 1 + number / 100)


def study(path, queries=None):
    queries = queries or {"pairs": [{"start": [-3, 0], "goal": [3, 0]}]}
    return {"environments": [{"name": "rooms", "ingest": {"path": path}, "queries": queries}]}


def paths(cli, out="out"):
    return list(cli.columns(out)["ingest.path"])


def test_a_wildcard_gives_the_rows_of_a_sweep(cli):
    names = ["maps/B.json", "maps/a 1.json", "maps/a10.json", "maps/é.json"]
    write_maps(
        cli.folder, *reversed(names), "maps/.hidden.json", "maps/folder.json/x", "maps/a.txt"
    )
    cli.run(study("maps/*.json", {"random": 1}))
    cli.run(study({"sweep": names}, {"random": 1}), out="swept")
    assert paths(cli) == names
    assert cli.untimed_rows() == cli.untimed_rows("swept")


def test_queries_take_the_text_that_the_map_matched(cli):
    names = ["p/hall/scene1.json", "p/hall/scene2.json", "p/shed/scene1.json"]
    write_maps(cli.folder, *names)
    for y, name in enumerate(names):
        table = cli.folder / name.replace("scene", "request").replace("json", "csv")
        table.write_text(f"start_x,start_y,goal_x,goal_y\n-3,3,{y},3\n")
    config = study("p/*/scene*.json", {"path": "p/*/request*.csv"})
    cli.run(config)
    assert paths(cli) == names
    assert cli.columns()["length"] == pytest.approx([3, 4, 5], abs=0.01)
    assert "queries.path" not in cli.columns()

    cli.run(study(names[0], {"path": "p/hall/request*.csv"}), out="tables")
    assert list(cli.columns("tables")["queries.path"]) == [f"p/hall/request{i}.csv" for i in (1, 2)]

    table.unlink()
    error = cli.run(config, status=2).stderr
    assert "p/shed/request1.csv for the map p/shed/scene1.json, but there is no such file" in error


def test_a_file_with_a_star_in_its_name_comes_first(cli):
    write_maps(cli.folder, "a*.json", "ab.json")
    cli.run(study("a*.json"))
    assert len(cli.rows()) == 1
    assert "ingest.path" not in cli.columns()


def test_the_folder_the_variables_and_the_matched_names_are_taken_literally(cli):
    write_maps(cli.folder, "a*/m/${X}.json", "a*/m/two.json", "ab/m/other.json")
    config = cli.write("a*/study.json", study("m/*.json"))
    cli("run", config, "--out", "out")
    assert paths(cli) == ["m/${X}.json", "m/two.json"]
    assert "matches the stored row" in cli("replay", "out", 0).stdout

    environment = {**os.environ, "MAPS": str(cli.folder / "a*")}
    cli.run(study("${MAPS}/m/t*.json"), out="variable", env=environment)
    assert paths(cli, "variable") == ["${MAPS}/m/two.json"]
    error = cli.run(study("${MAPS}/m/other.json"), status=2, env=environment).stderr
    assert "a * is a wildcard in the config, not in a variable" in error


@pytest.mark.parametrize(
    ("config", "message"),
    [
        (study("maps/*.yaml"), r"environments\[0\].ingest.path matches no file: /.*/maps/\*.yaml"),
        (study("nowhere/*/*.json"), "matches no file"),
        (study("**/*.json"), "one \\* for each level"),
        (study("maps/*.json", {"path": "*/*.csv"}), "as many as ingest.path, which has 1"),
        (study({"sweep": ["maps/*.json", "maps/a*"]}), "maps/a.json.* twice"),
        (study("maps/*.json") | {"limits": {"variants": 1}}, "limits.variants is 1"),
    ],
)
def test_a_bad_wildcard_is_named(cli, config, message):
    write_maps(cli.folder, "maps/a.json", "maps/b.json")
    assert re.search(message, cli.run(config, status=2).stderr)


def test_only_an_added_map_is_run_again(cli):
    write_maps(cli.folder, "maps/b.json", "maps/c.json")
    cli.run(study("maps/*.json"))
    write_map(cli.folder / "maps/a.json", 2)
    assert "3 trials, 2 done already, 1 to run" in cli.run(study("maps/*.json")).stderr


def test_init_keeps_the_wildcard_and_plan_refuses_it(cli):
    write_maps(cli.folder, "maps/a.json", "maps/b.json")
    (cli.folder / "studies").mkdir()
    cli("init", "maps/*.json", "--out", "studies/all.json", "--no-picture")
    (environment,) = json.loads((cli.folder / "studies/all.json").read_text())["environments"]
    assert environment["ingest"]["path"] == "../maps/*.json"
    assert "matches 2 files" in cli("inspect", "maps/*.json", status=2).stderr


def test_a_few_maps_are_listed_above_their_total(cli):
    write_maps(cli.folder, "maps/a.json", "maps/b.json")
    lines = cli.run(study("maps/*.json")).stdout.splitlines()
    assert lines[1].startswith("rooms (ingest.path=maps/a.json)")
    assert re.match(r"rooms, all 2 maps +default +2 +100.0%", lines[3])


def test_many_maps_print_totals_and_the_hardest(cli):
    write_maps(cli.folder, *(f"maps/{i:02}.json" for i in range(19)))
    write_map(cli.folder / "maps/full.json", 3.5)
    done = cli.run(study("maps/*.json") | {"robot_radius": {"sweep": [0.1, 0.2]}})
    assert re.search(r"rooms \(robot_radius=0.2\), all 20 maps +default +20 +95.0%", done.stdout)
    assert "maps/full.json 0.0%" in done.stdout
    assert len(done.stdout.splitlines()) < 10
