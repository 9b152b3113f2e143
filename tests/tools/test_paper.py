import json
import os
import subprocess
import sys

import pytest

STUDIES = ("first_solution", "shortest_path", "minimum_snap", "reachable_area", "capped_field")


@pytest.fixture
def configs(root):
    return {name: json.loads((root / f"configs/paper/{name}.json").read_text()) for name in STUDIES}


def test_the_studies_share_their_maps_and_fields(configs):
    def maps(config):
        return [{**each, "queries": None} for each in config["environments"]]

    capped = maps(configs.pop("capped_field"))
    published = maps(configs["first_solution"])
    assert all(maps(config) == published for config in configs.values())
    assert {each["fit"]["cap"] for each in published} == {"none"}
    assert {each["fit"]["cap"] for each in capped} == {"map"}
    assert all({**each, "fit": each["fit"] | {"cap": "none"}} in published for each in capped)


def test_the_claims_follow_from_the_studies(cli, root, configs, disc):
    environments = [{**disc["environments"][0], "description": "A disc."}]
    environments[0]["queries"] = {"random": 2, "min_distance": 5}
    for name, config in configs.items():
        cli.run({**config, "environments": environments, "repeats": 1}, out=name)
    command = [sys.executable, root / "tools/paper/claims.py", cli.folder]
    environment = {**os.environ, "PYTHONPATH": str(root / "tools/python")}
    text = subprocess.run(
        command, capture_output=True, text=True, check=True, env=environment
    ).stdout
    success, per_iteration, to_success = text.split("## ")[1:4]
    assert "| EBG | 100.0% |" in success
    assert "| BRM | 1.00 |" in per_iteration
    most = max(
        row["field_queries"] for row in cli.rows("first_solution") if row["planner"] == "EBG"
    )
    assert float(to_success.split("| EBG |")[1].split()[0].replace(",", "")) == most


def test_the_replica_config_runs_on_a_room_of_quads(cli, root):
    corners = [f"{x} {y} {z}" for x in (0, 2) for y in (0, 1.5) for z in (0, 1)]
    quads = ["4 0 1 3 2", "4 4 6 7 5", "4 0 4 5 1", "4 2 3 7 6", "4 0 2 6 4", "4 1 5 7 3"]
    header = ["ply", "format ascii 1.0", "element vertex 8"]
    header += [f"property float {axis}" for axis in "xyz"]
    header += ["element face 6", "property list uchar int vertex_indices", "end_header"]
    mesh = cli.folder / "replica/hotel_0/mesh.ply"
    mesh.parent.mkdir(parents=True)
    mesh.write_text("\n".join([*header, *corners, *quads, ""]))
    small = ["--set", "repeats=1", "--set", "environments[0].queries.random=1"]
    small += ["--set", "metrics.reachable_area.samples=100"]
    small += ["--set", 'planners=[{"name": "EBG", "cover": {"type": "ebg"}}]']
    config = root / "configs/paper/replica_hotel.json"
    environment = {**os.environ, "BUBBLECOVER_DATA": str(cli.folder)}
    cli("run", config, "--dry-run", env=environment)
    cli("run", config, "--out", "out", *small, env=environment)
    (row,) = cli.rows()
    assert row["status"] == "solved"
    assert row["min_clearance"] >= 0
