"""Each folder of tests/data/misread_maps stands for one way to misread a map."""

import json
import math
import shutil

import h5py
import pytest


@pytest.fixture
def case(cli, root):
    def enter(name):
        shutil.copytree(root / "tests/data/misread_maps" / name, cli.folder, dirs_exist_ok=True)
        return cli

    return enter


def plan(cli, path, start, goal, *arguments):
    done = cli(
        "plan", path, f"--start={start}", f"--goal={goal}", "--json", *arguments, status=None
    )
    return json.loads(done.stdout) | {"stderr": done.stderr}


def corners(facts):
    return facts["bounds"]["min"] + facts["bounds"]["max"]


def warns(facts, *words):
    return any(all(word in warning for word in words) for warning in facts["warnings"])


def test_gltf_instances_are_obstacles(case):
    cli = case("gltf-instances-dropped")
    for name in ("hall.gltf", "same_without_instancing.gltf"):
        assert cli.inspect(name)["counts"]["triangles"] == 48
        assert plan(cli, name, "1,2,1", "9,2,1")["length"] == pytest.approx(8.44, abs=0.1)


def test_gltf_quantised_positions_are_integers(case):
    cli = case("gltf-quantized-garbage")
    assert corners(cli.inspect("hall.gltf")) == pytest.approx([0, 0, 0, 10, 4, 3])
    facts = cli.inspect("mixed.gltf", [(3.5, 2, 1.5), (4.5, 2, 1.5), (5.25, 2, 1.5)])
    assert facts["distances"] == pytest.approx([0.5, 0, 0.25])


def test_a_wall_of_splats_is_passed_by_its_door(case):
    row = plan(case("splat-ply-read-as-points"), "splats.ply", "1,1.25,1.25", "5,1.25,1.25")
    assert row["status"] == "solved"
    assert row["length"] > 5


def test_rev_voxel_lists_the_free_voxels(case):
    facts = case("rev-voxel").inspect("rev.3dmap")
    assert (facts["extent"], facts["counts"]["free_cells"]) == ([8, 8, 8], 216)


def test_a_far_loose_line_gets_a_warning_and_does_not_widen_the_bounds(case):
    facts = case("dae-stray-line-bounds").inspect("room.dae")
    assert facts["extent"] == pytest.approx([6, 4, 2.5])
    assert len(facts["warnings"]) == 1
    assert warns(facts, "1 loose line")


def test_a_polygon_with_a_hole_gets_advice(case):
    done = case("dae-polygon-with-hole")("inspect", "window.dae", status=2)
    assert "window.dae:15" in done.stderr
    assert "triangles" in done.stderr


def test_a_bare_line_in_a_ply_header_is_a_comment(case):
    facts = case("ply-bare-header-line").inspect("old.ply")
    assert facts["counts"]["triangles"] == 2
    assert warns(facts, "Made by some exporter")


@pytest.mark.parametrize("name", ["bmp.yaml", "jpg.yaml"])
def test_a_ros_map_may_be_bmp_or_jpeg(case, name):
    counts = case("ros-bmp-jpg-refused").inspect(name)["counts"]
    assert (counts["cells"], counts["free_cells"]) == (80 * 60, 4480)


def test_a_colour_that_nav2_blocks_is_not_free(case):
    from PIL import Image

    cli = case("ros-colour")
    colours = Image.open(cli.folder / "pink.png").convert("RGB").getcolors()
    light_grey = sum(count for count, rgb in colours if len(set(rgb)) == 1 and rgb[0] > 205)
    facts = cli.inspect("pink.yaml")
    assert facts["counts"]["free_cells"] == light_grey
    assert warns(facts, "nav2")


@pytest.mark.parametrize("name", ["arena.obj", "one_sided.obj"])
def test_the_inside_of_a_solid_wall_is_not_free(case, name):
    cli = case("solid-walls-taken-for-rooms")
    assert plan(cli, name, "3,10,1", "17,10,1")["length"] > 14
    assert plan(cli, name, "0.5,2,1", "17,10,1")["status"] == "start_in_collision"


def test_a_large_solid_in_a_room_is_solid(case):
    cli = case("big-solid-in-room-is-free")
    row = plan(cli, "room.obj", "2,2,1", "4,2,1")
    assert row["status"] == "start_in_collision"
    assert "ingest.free_point" in row["stderr"]
    assert cli.inspect("room.obj")["free_share"] == pytest.approx(0.7, abs=0.025)


def test_the_air_above_a_scanned_table_is_free(case):
    cli = case("open-scan-taken-for-room")
    cli("init", "table.pcd", "--no-picture")
    assert cli.inspect("table.pcd")["free_share"] > 0.9


@pytest.mark.parametrize("name", ["room.log", "same_with_81.log"])
def test_a_beam_with_no_return_does_not_extend_the_map(case, name):
    assert plan(case("carmen-no-return"), name, "-1,0", "20,0")["status"] == "goal_in_collision"


def test_401_beams_span_100_degrees(case):
    cli = case("carmen-401")
    assert cli.inspect("sick100.log")["extent"] == pytest.approx([10, 6], abs=0.02)
    lines = (cli.folder / "sick100.log").read_bytes().splitlines(keepends=True)
    facts = cli.inspect(cli.save("bare.log", b"".join(lines[2:])))
    assert facts["extent"] == pytest.approx([10, 6], abs=0.02)
    assert warns(facts, "100 degrees", "fov_degrees")
    assert cli.inspect("sick100.log", fov_degrees=180)["extent"][1] > 12


def test_points_at_the_origin_are_dropped_as_missing_returns(case):
    row = plan(case("cloud-zero-points"), "scan.pcd", "0,0,0", "0.4,0.4,0")
    assert row["stderr"].count("warning") == 1
    assert row["length"] == pytest.approx(0.4 * math.sqrt(2), abs=1e-3)
    assert "dropped 500 points at (0, 0, 0)" in row["stderr"]


def test_coarse_single_precision_gets_a_warning(case):
    cli = case("float32-utm-cloud")
    assert warns(cli.inspect("float32.pcd"), "single precision", "0.5 m")
    assert not warns(cli.inspect("float64.pcd"), "precision")


def test_the_warning_of_a_wrong_up_axis_gives_the_right_one(case):
    cli = case("dae-on-its-side-no-warning")
    for name, axis in (("hall.obj", "y"), ("hall.dae", "z")):
        assert warns(cli.inspect(name), "thinnest along y", f'up_axis to "{axis}"')
        assert cli.inspect(name, up_axis=axis)["extent"] == pytest.approx([25, 50, 3])


def test_a_viewpoint_gets_a_warning_and_can_be_applied(case):
    cli = case("pcd-viewpoint-silent")
    plain = cli.inspect("moved.pcd")
    assert warns(plain, "VIEWPOINT", "apply_viewpoint")
    moved = cli.inspect("moved.pcd", apply_viewpoint=True)
    x, y, z, far_x, far_y, far_z = corners(plain)
    assert corners(moved) == pytest.approx([x + 10, -far_z, y, far_x + 10, -z, far_y], abs=1e-5)
    assert not warns(moved, "VIEWPOINT")


def test_large_coordinates_print_with_all_their_digits(case):
    printed = case("utm-bounds-unreadable")("inspect", "map.yaml").stdout
    assert "(512345.5, 5412345.25) to (512349.5, 5412348.25)" in printed


def test_init_blames_unknown_space_and_not_the_radius(case):
    message = case("octomap-occupied-only-advice")("init", "two.bt", status=2).stderr.splitlines()[
        -1
    ]
    assert "ingest.unknown" in message
    assert "radius" not in message
    assert "units" not in message


def test_plan_blames_transparency(case):
    printed = plan(case("ros-alpha-cause-unnamed"), "map.yaml", "1,1", "1.5,2")["stderr"]
    assert "transparent" in printed
    assert "ingest.unknown" in printed.splitlines()[-1]


def test_ptx_is_recognised_and_refused(case):
    assert "this is PTX" in case("ptx-las-not-named")("inspect", "scan.ptx", status=2).stderr


def test_a_new_hdf5_layout_is_read_or_the_error_asks_for_a_newer_hdf5(case):
    cli = case("hdf5-new-layout")
    done = cli("inspect", "gl.h5", "--json", status=None)
    if done.returncode != 0:
        assert "needs a newer HDF5" in done.stderr
        return
    with h5py.File(cli.folder / "gl.h5") as file:
        assert json.loads(done.stdout)["counts"]["cells"] == next(iter(file.values())).size
