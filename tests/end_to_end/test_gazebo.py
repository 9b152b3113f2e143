import json
import math
import os

import map_writers as write
import numpy as np
import pytest
from map_writers import QUADS, VERTICES
from scipy.spatial.transform import Rotation

WIDE = {"min": [-30] * 3, "max": [30] * 3}
BALL = "<sphere><radius>0.5</radius></sphere>"
QUARTER = math.pi / 2


def link(geometry=BALL, pose="", name="l"):
    return (
        f"<link name='{name}'>{pose}<collision><geometry>{geometry}</geometry></collision></link>"
    )


def model(body, name="m"):
    return f"<model name='{name}'>{body}</model>"


def include(uri, rest=""):
    return f"<include><uri>{uri}</uri>{rest}</include>"


def save(cli, name, body):
    (cli.folder / name).parent.mkdir(parents=True, exist_ok=True)
    return cli.save(name, f"<?xml version='1.0'?>\n<sdf version='1.9'>\n{body}\n</sdf>\n".encode())


def world(cli, body):
    return save(cli, "a.world", f"<world name='w'>{body}</world>")


def center(cli, body, **ingest):
    bounds = cli.inspect(world(cli, body), **ingest)["bounds"]
    return pytest.approx(np.add(bounds["min"], bounds["max"]) / 2, abs=1e-9)


def error_message(cli, body, *arguments):
    return cli("inspect", world(cli, body), *arguments, status=2).stderr


L_SHAPE = "".join(f"<point>{p}</point>" for p in ["0 0", "4 0", "4 2", "2 2", "2 4", "0 4"])


@pytest.mark.parametrize(
    ("geometry", "probes"),
    [
        ("<box><size>2 4 6</size></box>", {(2, 0, 0): 1, (0, 5, 7): 5, (0, 1.9, 2.9): 0}),
        ("<sphere><radius>2</radius></sphere>", {(0, 3, 4): 3}),
        ("<cylinder><radius>1</radius><length>4</length></cylinder>", {(0, 0, 3): 1, (4, 0, 6): 5}),
        ("<capsule><radius>1</radius><length>4</length></capsule>", {(3, 0, 6): 4, (0, 2, 1): 1}),
        (
            "<ellipsoid><radii>1 2 3</radii></ellipsoid>",
            {(2, 0, 0): 1, (0, 0, 5): 2, (0, 1.9, 0): 0},
        ),
        (
            "<cone><radius>3</radius><length>4</length></cone>",
            {(0, 0, 3): 1, (2.3, 0, 0.6): 1, (0, 0, -1): 0},
        ),
        (
            f"<polyline><height>2</height>{L_SHAPE}</polyline>",
            {(3, 3.5, 1): 1, (1, 3, 1): 0, (1, 1, 5): 3},
        ),
        ("<plane><normal>0 3 4</normal></plane>", {(9, 3, 4): 5, (9, 0, -1): 0}),
    ],
    ids=lambda value: value[1 : value.index(">")] if isinstance(value, str) else "",
)
def test_each_primitive_has_its_distances_at_any_rotation(cli, geometry, probes):
    angles, shift = (0.4, -1.1, 2.3), (1, -2, 3)
    pose = f"<pose>{' '.join(map(str, shift + angles))}</pose>"
    points = Rotation.from_euler("xyz", angles).apply(list(probes)) + shift
    facts = cli.inspect(world(cli, model(pose + link(geometry))), points, bounds=WIDE)
    tolerance = 1e-3 if "cone" in geometry else 1e-9
    assert facts["distances"] == pytest.approx(list(probes.values()), abs=tolerance)


def test_poses_nest_and_an_includes_pose_overrides_the_models(cli):
    save(
        cli,
        "models/ball/model.sdf",
        model("<pose>9 9 9 0 0 0</pose>" + link(pose="<pose>1 0 0 0 0 0</pose>")),
    )
    inner = include("model://ball", f"<pose>0 2 0 0 0 {QUARTER}</pose>")
    assert center(cli, model(f"<pose>0 0 5 {QUARTER} 0 0</pose>{inner}")) == [0, 0, 8]
    assert center(cli, include("model://ball")) == [10, 9, 9]


def test_poses_may_be_in_other_frames_in_degrees_or_as_quaternions(cli):
    frames = """<frame name='b' attached_to='a'><pose>1 0 0 0 0 0</pose></frame>
                <frame name='a'><pose degrees='true'>0 0 1 0 0 90</pose></frame>"""
    assert center(cli, model(frames + link(pose="<pose relative_to='b'>2 0 0 0 0 0</pose>"))) == [
        0,
        3,
        1,
    ]
    turned = "<pose rotation_format='quat_xyzw'>0 0 0 0 0 1 1</pose>"
    arm = model(turned + "<frame name='tip'><pose>2 0 0 0 0 0</pose></frame>", "arm")
    assert center(cli, arm + model("<pose relative_to='arm::tip'/>" + link())) == [0, 2, 0]
    save(cli, "ball.sdf", model("<frame name='foot'><pose>0 0 -0.5 0 0 0</pose></frame>" + link()))
    placed = "<placement_frame>foot</placement_frame><pose>3 0 0 0 0 0</pose>"
    assert center(cli, include("ball.sdf", placed)) == [3, 0, 0.5]


def test_a_saved_state_moves_scales_and_deletes_models_and_warns_of_far_links(cli):
    models = "".join(model(link("<box/>"), name) for name in ("moved", "deleted", "thrown", "lost"))
    state = model(
        "<pose>9 9 9 0 0 0</pose><scale>2 1 1</scale>"
        "<link name='l'><pose>4 0 0 0 0 0</pose></link>",
        "moved",
    )
    state += (
        model("<pose>0 0 -90000 0 0 0</pose>", "thrown")
        + model("<pose>-nan 0 0 0 0 0</pose>", "lost")
        + "<deletions><name>deleted</name></deletions>"
    )
    facts = cli.inspect(world(cli, f"{models}<state>{state}</state>"))
    assert facts["bounds"] == {"min": [3, -0.5, -0.5], "max": [5, 0.5, 0.5]}
    assert '"thrown::l", "lost::l"' in facts["warnings"][0]


def test_the_ground_is_the_floor_and_a_link_without_collision_gets_a_warning(cli):
    body = include("model://sun") + include("https://example.org/1.0/Open/models/Ground Plane")
    body += model("<pose>0 0 2 0 0 0</pose>" + link()) + model(
        "<link name='l'><visual/></link>", "ghost"
    )
    facts = cli.inspect(world(cli, body))
    assert facts["bounds"]["min"] == [-0.5, -0.5, 0]
    assert '"ghost::l"' in facts["warnings"][0]
    assert cli.inspect("a.world", [(5, 5, 0.25), (5, 5, -1)], bounds=WIDE)[
        "distances"
    ] == pytest.approx([0.25, 0])


def mesh(uri, rest=""):
    return model(link(f"<mesh><uri>{uri}</uri>{rest}</mesh>"))


def test_a_mesh_keeps_its_unit_but_not_its_up_axis(cli):
    cli.save("room.dae", write.dae(VERTICES, "Y_UP", 0.0254))
    facts = cli.inspect(world(cli, mesh("file://room.dae", "<scale>2 1 1</scale>")))
    assert facts["extent"] == pytest.approx([8, 3, 2.5], abs=1e-5)


def test_a_submesh_is_read_alone(cli):
    lines = write.obj(VERTICES, QUADS).splitlines(keepends=True)
    cli.save("room.obj", b"".join([*lines[:-6], b"o crate\n", *lines[-6:]]))
    part = "<submesh><name>crate</name><center>{}</center></submesh>"
    assert center(cli, mesh("room.obj", part.format("false"))) == [1.375, 1, 0.625]
    assert center(cli, mesh("room.obj", part.format("true"))) == [0, 0, 0]
    assert 'no part "lid"' in error_message(
        cli, mesh("room.obj", "<submesh><name>lid</name></submesh>")
    )


def test_a_missing_mesh_is_an_error_unless_only_its_letter_case_differs(cli):
    (cli.folder / "pkg/Meshes").mkdir(parents=True)
    cli.save("pkg/Meshes/room.STL", write.stl(VERTICES, binary=True))
    facts = cli.inspect(world(cli, mesh("package://pkg/meshes/room.stl")))
    assert facts["counts"]["triangles"] == 24
    assert "letter case" in facts["warnings"][0]
    message = error_message(cli, mesh("package://pkg/meshes/rooms.stl"))
    assert "a.world:3: <uri>" in message
    assert "rooms.stl" in message


def test_models_are_found_by_option_or_variable_and_their_contents_make_the_trials_id(cli):
    for folder in ("far/away", "far/copy"):
        save(cli, f"{folder}/ball/new.sdf", model(link()))
        config = b"<model><sdf version='1.10'>new.sdf</sdf><sdf version='1.9'>old.sdf</sdf></model>"
        cli.save(f"{folder}/ball/model.config", config)
    assert "ingest.model_paths" in error_message(cli, include("model://ball"))
    cli("inspect", "a.world", env={**os.environ, "GAZEBO_MODEL_PATH": "/nowhere:far/away"})

    def trial_id(folder):
        ingest = {"path": "a.world", "model_paths": [folder], "bounds": WIDE}
        queries = {"pairs": [{"start": [-2, 0, 0], "goal": [2, 0, 0]}]}
        cli.run({"environments": [{"name": "a", "ingest": ingest, "queries": queries}]})
        return cli.rows()[0]["trial_id"]

    assert trial_id("far/away") == trial_id("far/copy")
    save(cli, "far/copy/ball/new.sdf", model(link("<box/>")))
    assert trial_id("far/away") != trial_id("far/copy")
    options = ['--set=ingest.model_paths=["far/away"]', f"--set=ingest.bounds={json.dumps(WIDE)}"]
    cli("init", "a.world", *options, "--out=new/a.json", "--no-picture")
    cli("run", "new/a.json", "--dry-run")


def test_includes_that_recurse_or_multiply_are_stopped(cli):
    save(cli, "a.sdf", model(include("b.sdf")))
    save(cli, "b.sdf", model(include("a.sdf")))
    assert "include itself" in error_message(cli, include("a.sdf"))
    cli.save("room.obj", write.obj(VERTICES, QUADS))
    save(cli, "0.sdf", mesh("room.obj"))
    for level in range(1, 10):
        save(cli, f"{level}.sdf", model(include(f"{level - 1}.sdf") * 10))
    assert "limits.parts is 1000000" in error_message(cli, include("9.sdf"))
    assert "limits.points" in error_message(cli, include("3.sdf"), "--set=limits.points=20000")
    assert "models deep" in error_message(cli, "<model>" * 5000 + "</model>" * 5000)


@pytest.mark.parametrize(
    ("body", "words"),
    [
        (model(link("<heightmap/>")), "<heightmap> is not read"),
        ("<population/>", "<population>"),
        (model("<pose>1 2 3</pose>" + link()), "<pose> has 3 numbers"),
        (model("<pose>1,5 0 0 0 0 0</pose>" + link()), '"1,5"'),
        (model("<pose relative_to='m'/>" + link()), "relative to itself"),
        (model("<pose relative_to='x'/>" + link()), '"x", which is not there'),
        ("<model>", "not valid XML"),
        (include("model://ground_plane"), "ingest.bounds"),
        (model(link()) + model(link("<plane/>", "<pose>0 0 5 0 0 0</pose>")), "z = 5 hides all"),
    ],
)
def test_a_bad_file_is_refused_with_the_cause(cli, body, words):
    assert words in error_message(cli, body)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16"])
def test_a_world_reads_the_same_however_it_was_saved(cli, encoding):
    pose = "<pose>\n\t1  2\n<!-- height --> 3 0 0 0 </pose>"
    text = (cli.folder / world(cli, model(pose + link()))).read_text()
    facts = cli.inspect(cli.save("b", ("\n" + text).replace("\n", "\r\n").encode(encoding)))
    assert facts["bounds"] == {"min": [0.5, 1.5, 2.5], "max": [1.5, 2.5, 3.5]}


def test_the_small_house_has_its_reference_distances_and_is_crossed(cli, data, root):
    path = data / "small_house/worlds/small_house.world"
    probes = np.loadtxt(root / "tests/data/small_house_probes.csv", delimiter=",", skiprows=1)
    facts = cli.inspect(path, probes[:, :3])
    assert (facts["counts"]["triangles"], facts["counts"]["spheres"]) == (4131, 2)
    assert facts["distances"] == pytest.approx(probes[:, 3], abs=1e-3)
    assert facts["warnings"] == []
    # From the bedroom to the kitchen.
    row = json.loads(cli("plan", path, "--start=-5,-4,1", "--goal=7,-3,1", "--json").stdout)
    assert row["length"] > 12.3
    assert row["min_clearance"] >= 0
