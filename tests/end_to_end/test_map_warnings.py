"""Warnings about a map are the same for every format, and reach the results and the report."""

import io
import json

import map_writers as write
import numpy as np
import pytest
from map_writers import QUADS, VERTICES

import bubblecover

UTM = np.array([512000, 5412000, 0])


def walls(spacing, size=(4, 3, 2.5)):
    """A lattice of points on the sides of a room."""
    axes = [np.linspace(0, side, round(side / spacing) + 1) for side in size]
    points = np.stack(np.meshgrid(*axes), axis=-1).reshape(-1, 3)
    return points[((points == 0) | (points == size)).any(axis=1)] + 0.013


def clouds(points):
    return {
        "ply": write.ply(points, (), "binary_little_endian"),
        "pcd": write.pcd(points, "binary"),
        "npy": write.npy(points.astype("f4")),
        "xyz": "".join(f"{x} {y} {z}\n" for x, y, z in points.astype("f4").tolist()).encode(),
    }


def meshes(vertices):
    return {
        "ply": write.ply(vertices, QUADS, "binary_little_endian"),
        "stl": write.stl(vertices, binary=True),
        "dae": write.dae(vertices),
        "gltf": write.gltf(vertices),
    }


def warnings_of(cli, data, **ingest):
    return " ".join(cli.inspect(cli.save("map", data), **ingest)["warnings"])


def test_coarse_single_precision_gets_a_warning_in_every_format(cli):
    for name, data in [*clouds(walls(0.1) + UTM).items(), *meshes(VERTICES + UTM).items()]:
        assert "single precision" in warnings_of(cli, data, free_space="everywhere"), name
    assert warnings_of(cli, write.las(walls(0.1) + UTM)) == ""


def test_a_wrong_up_axis_gets_a_warning_in_every_format(cli):
    hall = walls(0.5, (20, 3, 12))
    files = [*clouds(hall).items(), ("las", write.las(hall)), *meshes(VERTICES * (5, 1, 5)).items()]
    for name, data in files:
        assert "thinnest along y" in warnings_of(cli, data, free_space="everywhere"), name


def test_outliers_get_a_warning_with_a_crop_that_drops_them(cli):
    far = np.array([[900, 0, 0], [900.1, 0, 0], [900, 0.1, 0]])
    mesh = write.obj(VERTICES, QUADS) + write.rows(far, lead="v ").encode() + b"f -1 -2 -3\n"
    for data in (mesh, write.pcd(np.vstack([walls(0.1), far]), "binary")):
        warnings = cli.inspect(cli.save("map", data))["warnings"]
        assert not any("scale" in warning for warning in warnings)
        crop = json.loads(warnings[0].split("ingest.crop to ")[1])
        facts = cli.inspect("map", [(3, 2, 1.5)], crop=crop)
        assert facts["warnings"] == []
        assert facts["extent"] == pytest.approx([4, 3, 2.5], abs=1e-5)
        assert facts["distances"] == pytest.approx([1], abs=0.02)


def test_warnings_reach_the_run_the_results_and_the_report(cli, quick_report):
    cli.save("<b>.pcd", write.pcd(np.vstack([walls(0.25), np.zeros((30, 3))]), "binary"))
    environment = {"name": "a", "ingest": {"path": "<b>.pcd"}, "queries": {"random": 1}}
    printed = cli.run({"robot_radius": {"sweep": [0.1, 0.3]}, "environments": [environment]}).stderr
    page = quick_report().read_text()
    with bubblecover.load(cli.folder / "out") as results:
        stored = " ".join(results.warnings)
    for text in (printed, stored, page):
        assert text.count("dropped 30 points at (0, 0, 0)") == 1
        assert text.count("radius 0.1 m can pass through walls") == 1
        assert "radius 0.3 m can pass" not in text
    assert "&lt;b&gt;.pcd: dropped" in page


def test_gaps_between_lidar_rings_or_beside_a_dense_object_get_a_warning(cli):
    dense = walls(0.04)
    rings = dense[np.isin(dense[:, 2], np.unique(dense[:, 2])[6::12])]
    beside = np.vstack([walls(0.3, (9, 6, 3)), walls(0.01, (0.5, 0.5, 0.5)) + 1])
    for points, is_sparse in ((dense, False), (walls(0.1), False), (rings, True), (beside, True)):
        assert (
            "pass through walls" in warnings_of(cli, write.npy(points), free_space="everywhere")
        ) == is_sparse


def test_min_range_drops_what_is_near_the_sensor(cli):
    points = np.vstack([walls(0.1) - (2, 1.5, 1), [[0.1, 0, 0], [0, 0.2, 0]]])
    facts = cli.inspect(
        cli.save("map", write.npy(points * 1000)), [(0, 0, 0)], min_range=0.3, scale=0.001
    )
    assert facts["distances"] == pytest.approx([0.987], abs=0.01)
    assert facts["warnings"] == [
        "dropped 2 points nearer than min_range to the sensor at (0, 0, 0)"
    ]
    log = b"FLASER 181 0.05 0.05" + b" 2" * 179 + b" 0 0 0 0 0 0\n"
    assert "dropped 2 returns" in warnings_of(cli, log, min_range=0.3)


def laser_log(no_return, room=(10, 6)):
    """Scans from along the middle of a room whose far wall has a window."""
    angles = np.radians(np.arange(-90, 91))
    lines = []
    for x in np.linspace(0, 3, 7):
        with np.errstate(divide="ignore"):
            ranges = np.minimum(
                (room[0] - x) / np.cos(angles), room[1] / 2 / np.abs(np.sin(angles))
            )
        if no_return:
            window = np.abs(ranges * np.sin(angles) - 1) < 0.7
            ranges[window] = np.resize(no_return, window.sum())
        lines.append(f"FLASER 181 {' '.join(f'{r:.3f}' for r in ranges)} {x} 0 0 0 0 0\n")
    return "".join(lines).encode()


@pytest.mark.parametrize(
    "no_return", [12, 20, 32.767, 50, 81.91, (51.06, 51.11, 51.13), (50, 50, 51.1), (32.767, 50)]
)
def test_a_lasers_no_return_value_is_detected_from_its_log(cli, no_return):
    assert cli.inspect(cli.save("a.log", laser_log(no_return)))["extent"] == pytest.approx(
        [10, 6], abs=0.01
    )


@pytest.mark.parametrize("room", [(10, 6), (8, 16), (25, 2)])
def test_the_far_wall_is_not_taken_for_no_return(cli, room):
    assert warnings_of(cli, laser_log(None, room)) == ""


def test_max_range_overrules_the_log(cli):
    assert cli.inspect(cli.save("a.log", laser_log(20)), max_range=30)["extent"][0] > 20


@pytest.mark.parametrize(
    ("data", "words"),
    [
        (write.obj(VERTICES, QUADS) + b"curv 0 1 1 2\n", '"curv"'),
        (write.obj(VERTICES, QUADS) + b"p 1 2\nl 1 9\n", "1 loose lines and 2 loose points"),
        (laser_log(None) + b"RLASER 1 1 0 0 0 0 0 0\n", '"RLASER"'),
        (
            write.ply(VERTICES, QUADS).replace(
                b"end_header", b"element edge 1\nproperty int a\nend_header"
            )
            + b"1\n",
            '"edge"',
        ),
        (
            write.dae(VERTICES).replace(
                b"</library_geometries>", b'<geometry id="x"/></library_geometries>'
            ),
            '"x"',
        ),
    ],
    ids=["curve", "loose", "rear laser", "edges", "unplaced"],
)
def test_skipped_content_gets_a_warning(cli, data, words):
    assert words in warnings_of(cli, data)


@pytest.mark.parametrize(
    ("data", "name", "tool"),
    [
        (write.las(VERTICES, point_format=128), "LAZ", "laszip"),
        (b"ASTM-E57\1\0\0\0", "E57", "CloudCompare"),
        (b"# vtk DataFile Version 3.0\n1 2 3\n", "VTK", "ParaView"),
        (b'<?xml version="1.0"?>\n<VTKFile type="PolyData">', "VTK", "ParaView"),
        (b"#ROSBAG V2.0\n\0\0", "ROS bag", "map_saver"),
        (b"\x89MCAP0\r\n", "MCAP", "map_saver"),
        (b"SQLite format 3\0", "ROS 2 bag", "map_saver"),
        (b"rosbag2_bagfile_information:\n  version: 5\n", "ROS 2 bag", "map_saver"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_format_that_is_not_read_is_named_with_a_way_to_convert_it(cli, data, name, tool):
    message = cli("inspect", cli.save("map", data), status=2).stderr
    assert name in message
    assert tool in message


TWO_ROOMS = {
    "bounds": {"min": [0, 0], "max": [10, 4]},
    "obstacles": [{"type": "box", "min": [3, 0], "max": [3.2, 4]}],
}


def test_random_pairs_come_from_the_part_at_the_free_point(cli):
    ingest = {"path": cli.write("rooms.json", TWO_ROOMS), "free_point": [2.999, 0.001]}
    cli.run({"environments": [{"name": "a", "ingest": ingest, "queries": {"random": 20}}]})
    with bubblecover.load(cli.folder / "out") as results:
        assert results.environments[0].queries[..., 0].max() < 3
    assert (
        "in an obstacle"
        in cli("inspect", "rooms.json", "--set=ingest.free_point=[3.1,1]", status=2).stderr
    )


@pytest.mark.parametrize(
    ("arguments", "cause", "not_mentioned"),
    [
        (["--radius=3"], "robot_radius 3", "min_distance"),
        (["--set=queries.min_distance=50"], "min_distance 50", "robot_radius"),
        (["--radius=1.6", "--set=ingest.free_point=[1,1]"], "ingest.free_point", "units"),
    ],
)
def test_init_says_why_it_finds_no_random_queries(cli, arguments, cause, not_mentioned):
    message = cli("init", cli.write("rooms.json", TWO_ROOMS), *arguments, status=2).stderr
    assert cause in message
    assert not_mentioned not in message


def test_init_saves_a_picture_of_the_free_space_with_its_queries(cli):
    from PIL import Image

    done = cli("init", cli.write("rooms.json", TWO_ROOMS))
    picture = cli.folder / "experiment_free_space.png"
    assert picture.name in done.stderr
    pixels = np.array(Image.open(io.BytesIO(picture.read_bytes())).convert("RGB"))
    for colour in ((0xD9, 0xD9, 0xD9), (0xFF, 0x3B, 0x1F)):
        assert (pixels == colour).all(axis=-1).sum() > 200
    (cli.folder / "experiment.json").unlink()
    picture.write_text("mine")
    assert "--force" in cli("init", "rooms.json").stderr
    assert picture.read_text() == "mine"
