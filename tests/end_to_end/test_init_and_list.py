import json

import jsonschema


def test_init_writes_a_config_that_runs_from_anywhere_and_fits_its_schema(cli, disc):
    cli("init", "disc.json", "--out", "new/a.json", "--radius", 0.2, "--set", "queries.random=3")
    config = json.loads((cli.folder / "new/a.json").read_text())
    jsonschema.validate(config, json.loads((cli.folder / "new" / config["$schema"]).read_text()))
    assert config["environments"][0]["ingest"]["path"] == "../disc.json"
    cli("run", "new/a.json", "--out", "out")
    rows = [row for row in cli.rows() if row["planner"] == "default"]
    assert len(rows) == 9
    assert all(row["status"] == "solved" for row in rows)


def test_init_overwrites_only_with_force_and_writes_nothing_for_a_bad_map(cli, disc):
    cli.save("experiment.json", b"mine")
    assert "--force" in cli("init", "disc.json", status=2).stderr
    assert "absent.ply" in cli("init", "absent.ply", "--force", status=2).stderr
    assert (cli.folder / "experiment.json").read_text() == "mine"
    assert (
        "the map itself" in cli("init", "disc.json", "--out=disc.json", "--force", status=2).stderr
    )
    cli("init", "disc.json", "--force")
    assert json.loads((cli.folder / "experiment.json").read_text())["name"] == "experiment"


def test_list_has_every_type_of_the_schema_with_its_options(cli):
    listed = json.loads(cli("list", "--json").stdout)
    definitions = json.loads(cli("schema").stdout)["$defs"]
    for kind, section in dict(
        readers="environment", fields="environment", samplers="planner", baselines="planner"
    ).items():
        names = set(definitions[f"{section}.{listed[kind]['key']}"]["else"]["enum"]) - {"auto"}
        assert set(listed[kind]["types"]) == names
        assert all(each["summary"] for each in listed[kind]["types"].values())
    assert listed["samplers"]["types"]["ebg"]["options"]["overlap"]["default"] == 0.1
    text = cli("list", "samplers").stdout
    assert "overlap = 0.1" in text
    assert "rrt_star" not in text


def test_a_bundled_config_runs_by_name_unless_a_file_has_that_name(cli, disc):
    assert "workcell" in cli("list", "configs").stdout
    demo = ["run", "demo", "--dry-run", "--set", 'planners=[{"name": "a"}]']
    assert "hotel room" in cli(*demo).stdout
    cli.write("demo", disc)
    assert "disc" in cli(*demo).stdout


def test_init_takes_a_bundled_scene_unless_a_file_has_its_name(cli, disc):
    assert "bundled scene" in cli("init", "hotel_room").stderr
    assert "hotel_room" in cli("run", "experiment.json", "--dry-run").stdout
    cli.save("flat.json", (cli.folder / "disc.json").read_bytes())
    assert cli.inspect("flat.json")["bounds"] == cli.inspect("disc.json")["bounds"]
