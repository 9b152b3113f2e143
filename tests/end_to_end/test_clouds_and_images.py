"""LAS, Gaussian splats, and the images of ROS maps that other libraries write."""

import io
import struct

import map_writers as write
import numpy as np
import pytest
from map_writers import VERTICES
from PIL import Image

SITE = VERTICES + np.array([512345.678, 5412345.678, 100])


@pytest.mark.parametrize(("minor", "point_format"), [(0, 0), (2, 3), (4, 3), (4, 6), (4, 8)])
def test_las_keeps_its_millimetres_and_drops_withheld_points(cli, minor, point_format):
    flags = np.zeros(len(SITE), int)
    flags[-1] = 0x80 if point_format < 6 else 0x04
    cli.save("a", write.las(SITE, minor, point_format, flags))
    facts = cli.inspect("a", [SITE[8] + (0.003, 0.004, 0)], free_space="everywhere")
    assert (facts["format"], facts["counts"]["points"]) == ("las", len(SITE) - 1)
    assert facts["distances"] == pytest.approx([0.005], abs=1e-8)
    assert "1 points that are marked as withheld" in facts["warnings"][0]


def test_las_in_feet_gets_a_warning_and_in_degrees_is_refused(cli):
    def with_record(number, data):
        return cli.save("a", write.las(SITE, records=write.las_projection(number, data)))

    feet = struct.pack("<8H", 1, 1, 0, 1, 3076, 0, 1, 9003)
    assert "0.3048" in cli("inspect", with_record(34735, feet)).stderr
    assert "0.3048" in cli("inspect", with_record(2112, b'PROJCS[GEOGCS[],UNIT["foot"]]')).stderr
    assert "degrees" in cli("inspect", with_record(2112, b'GEOGCS["WGS 84"]'), status=2).stderr


def test_las_that_does_not_fit_its_header_is_refused(cli):
    whole = write.las(SITE)
    assert "after 15 of 16 points" in cli("inspect", cli.save("a", whole[:-1]), status=2).stderr
    assert "more data" in cli("inspect", cli.save("a", whole + whole[-23:]), status=2).stderr


def test_splats_are_ellipsoids_by_their_opacity_extent_and_rotation(cli):
    corners = [[*corner, 0.9, 0.01, 0.01, 0.01, 1, 0, 0, 0] for corner in ([-5] * 3, [5] * 3)]
    # A quarter turn about z puts its long axis along y. The quaternion need not have unit length.
    needle = [0, 0, 0, 0.9, 1, 0.2, 0.1, 3, 0, 0, 3]
    faint = [0, 0, 2, 0.05, 0.3, 0.3, 0.3, 1, 0, 0, 0]
    cli.save("a", write.splats([*corners, needle, faint]))
    probes = [(0, 2.5, 0), (1, 0, 0), (0, 0, 1.5), (0, 0.9, 0)]

    def read(**options):
        return cli.inspect("a", probes, cell_size=0.5, **options)

    assert read()["distances"] == pytest.approx([1.5, 0.8, 1.4, 0], abs=1e-6)
    assert "dropped 1 of 4 splats" in read()["warnings"][0]
    assert read(splat_extent=2)["distances"] == pytest.approx([0.5, 0.6, 1.3, 0], abs=1e-6)
    assert read(min_opacity=0)["distances"][2] == pytest.approx(0.2, abs=1e-6)
    assert "only the centres" in read(format="ply")["warnings"][0]
    assert cli.inspect("a", [(0, 2.5), (1, 0)], slice=0, cell_size=0.5)[
        "distances"
    ] == pytest.approx([1.5, 0.8], abs=1e-6)


def test_tilted_boxes_and_ellipsoids_are_planned_around_stored_and_drawn(cli, quick_report):
    import bubblecover

    ramp = {"type": "box", "center": [0, 0, 0], "size": [4, 4, 0.2], "pitch_degrees": 45}
    egg = {"type": "ellipsoid", "center": [0, 3, 0], "radii": [1, 0.2, 0.2], "yaw_degrees": 90}
    scene = {"bounds": {"min": [-5] * 3, "max": [5] * 3}, "obstacles": [ramp, egg]}
    facts = cli.inspect(cli.write("a.json", scene), [(1, 0, 1), (1, 0, -1), (0, 4.25, 0)])
    assert facts["distances"] == pytest.approx([2**0.5 - 0.1, 0, 0.25])
    cli.run(
        {"environments": [{"name": "a", "ingest": {"path": "a.json"}, "queries": {"random": 9}}]}
    )
    assert cli.columns()["min_clearance"].min() >= 0
    with bubblecover.load(cli.folder / "out") as results:
        sketch = results.map(0)
    assert sketch.tilted_blocks[0, 4] == pytest.approx([2, 2, 0.1])
    assert sketch.ellipsoids[0, 1] == pytest.approx([0, 1, 0])
    assert quick_report().exists()


# Blocks of 8 x 8 pixels survive JPEG compression. A width of 29 makes BMP rows need padding.
FREE = (np.random.default_rng(0).random((3, 4)) > 0.4).repeat(8, 0).repeat(8, 1)[:, :29]


def pillow_image(mode, kind, **options):
    file = io.BytesIO()
    Image.fromarray(FREE.astype("u1") * 255).convert(mode).save(file, kind, **options)
    return file.getvalue()


def run_length_bmp(bits):
    """Each row has four literal pixels, followed by runs of length one."""
    pixels = b""
    for row in FREE[::-1].astype("u1"):
        first = row[:4].tobytes() if bits == 8 else (row[:4:2] * 16 + row[1:4:2]).tobytes()
        runs = b"".join(bytes([1, int(value) << (8 - bits)]) for value in row[4:])
        pixels += b"\0\4" + first + runs + b"\0\0"
    return write.bmp(29, 24, bits, pixels + b"\0\1", 8 // bits, b"\0\0\0\0\xff\xff\xff\0")


def top_down_565():
    pixels = (np.pad(FREE, ((0, 0), (0, 1))) * 0xFFFF).astype("<u2").tobytes()
    return write.bmp(29, -24, 16, pixels, 3, struct.pack("<3I", 0xF800, 0x7E0, 0x1F))


IMAGES = {
    **{f"bmp {mode}": pillow_image(mode, "BMP") for mode in ("1", "L", "P", "RGB", "RGBA")},
    **{f"jpeg {mode}": pillow_image(mode, "JPEG") for mode in ("L", "RGB")},
    "progressive": pillow_image("L", "JPEG", progressive=True),
    "runs of 8": run_length_bmp(8),
    "runs of 4": run_length_bmp(4),
    "565": top_down_565(),
}


@pytest.mark.parametrize("name", IMAGES)
def test_a_ros_map_reads_the_same_from_each_image_format_and_refuses_a_truncated_one(cli, name):
    cli.save("image", IMAGES[name])
    cli.save("map.yaml", write.ros_yaml("image", resolution=1))
    facts = cli.inspect(
        "map.yaml", [(x + 0.5, 23.5 - y) for y in (0, 8, 23) for x in (0, 8, 16, 28)]
    )
    assert facts["counts"]["free_cells"] == FREE.sum()
    assert [room > 0 for room in facts["distances"]] == FREE[::8, ::8].ravel().tolist()
    cli.save("image", IMAGES[name][:-20])
    assert "not a whole" in cli("inspect", "map.yaml", status=2).stderr
