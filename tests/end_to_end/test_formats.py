import gzip
import json

import h5py
import map_writers as write
import numpy as np
import pytest
from map_writers import QUADS, TRIANGLES, VERTICES

PROBES = np.random.default_rng(1).uniform(0, 1, (40, 3)) * write.ROOM[1]


def test_one_room_gives_the_same_distances_in_every_mesh_encoding(cli):
    files = {
        f"{len(faces)}_{encoding}_{scalar}.ply": write.ply(VERTICES, faces, encoding, scalar)
        for faces in (QUADS, TRIANGLES)
        for encoding in ("ascii", "binary_little_endian", "binary_big_endian")
        for scalar in ("float", "double")
    }
    files |= {
        "quads.obj": write.obj(VERTICES, QUADS),
        "triangles.obj": write.obj(VERTICES, TRIANGLES),
        "wide.obj": write.obj(VERTICES, QUADS).decode().replace("\n", "\r\n").encode("utf-16"),
        "indented.obj": write.obj(VERTICES, QUADS).replace(b"\n", b"\n  ").replace(b" 0.", b" ."),
        "shouted.stl": write.stl(VERTICES, binary=False).upper(),
        "zipped.obj.gz": gzip.compress(write.obj(VERTICES, QUADS)),
        "text.stl": write.stl(VERTICES, binary=False),
        "binary.stl": write.stl(VERTICES, binary=True),
        "z_up.dae": write.dae(VERTICES),
        "inches.dae": write.dae(write.y_up(VERTICES), "Y_UP", 0.0254),
        "embedded.gltf": write.gltf(VERTICES),
        "apart.gltf": write.gltf(VERTICES, "b%C3%A2timent%20A.bin"),
        "binary.glb": write.gltf(VERTICES, binary=True),
    }
    cli.save("bâtiment A.bin", write.gltf_buffer(VERTICES))
    expected = write.room_distance(PROBES)
    for name, data in files.items():
        # The contents tell the format, whatever the name.
        facts = cli.inspect(cli.save("a map", data), PROBES, free_space="inside", cell_size=0.1)
        assert facts["format"] == name.split(".")[1].replace("glb", "gltf")
        # A thin layer just inside the crate's surface reads as free, so probes in it are skipped.
        assert np.where(expected > 0, facts["distances"], 0) == pytest.approx(expected, abs=1e-6), (
            name
        )
        assert facts["warnings"] == []


def test_one_cloud_gives_the_same_distances_in_every_encoding(cli):
    points = np.vstack([VERTICES, VERTICES[-1], VERTICES[-1]])
    organised = np.vstack([points, np.full((2, 3), np.nan)])
    files = [write.pcd(organised, each, 4) for each in ("ascii", "binary", "binary_compressed")]
    files += [write.ply(points, (), each) for each in ("ascii", "binary_big_endian")]
    files += [write.npy(points), write.rows(points, lead="v ").encode()]
    files += [
        text.encode(encoding)
        for text, encoding in [
            (write.rows(points), "ascii"),
            ("Scan 3 2024\n" + write.rows(points).replace("\n", "\t9\n"), "ascii"),
            ("# t x y z\n" + write.rows(points, ",", "7,"), "ascii"),
            ("X [m] Y [m] Z [m]\n" + write.rows(points), "ascii"),
            (",0,1,2\n" + write.rows(points, ",", "7,"), "ascii"),
            (f"{len(points)}\n" + write.rows(np.hstack([points, points])), "ascii"),
            ("//X,Y,Z\n" + write.rows(organised, ", "), "utf-8-sig"),
            (
                "Scan\n\nid;Z (m);Y (m);X (m)\n"
                + write.rows(points[:, ::-1], ";", "a;").replace(".", ","),
                "utf-16",
            ),
        ]
    ]
    files += [gzip.compress(files[0][:50]) + gzip.compress(files[0][50:])]
    to_points = np.linalg.norm(PROBES[:, None] - points, axis=2).min(axis=1)
    expected = np.minimum(to_points, np.minimum(PROBES, write.ROOM[1] - PROBES).min(axis=1))
    for data in files:
        facts = cli.inspect(cli.save("cloud", data), PROBES, free_space="everywhere")
        assert facts["distances"] == pytest.approx(expected, abs=1e-9), data[:100]


def distance_to_cells(probes, blocked, size):
    """The grid `blocked` is at the origin and indexed [x][y][z]. Its sides count as blocked."""
    centers = (np.argwhere(blocked) + 0.5) * size
    gaps = (np.abs(probes[:, None] - centers) - size / 2).clip(0)
    to_sides = np.minimum(probes, np.multiply(blocked.shape, size) - probes).min(axis=1)
    return np.minimum(np.linalg.norm(gaps, axis=2).min(axis=1), to_sides).clip(0)


GREYS = np.full((6, 8), 254)
GREYS[1, 2], GREYS[4, 6], GREYS[2, 5] = 0, 205, 30
OCCUPIED, UNKNOWN = GREYS[::-1].T < 50, GREYS[::-1].T == 205
PROBES_2D = PROBES[:, :2]


def test_one_ros_map_gives_the_same_distances_in_every_image_encoding(cli):
    grey = GREYS[..., None]
    opaque = np.where(grey == 205, 254, 255)
    images = [
        (write.pgm(GREYS), {}),
        (write.pgm(GREYS, text=True), {"mode": "scale"}),
        (write.pgm(GREYS * 257, white=65535), {"origin": "[0, 0, -nan]"}),
        (gzip.compress(write.pgm(255 - GREYS)), {"negate": "true"}),
        (write.pgm(np.select([GREYS < 50, GREYS == 205], [100, 255])), {"mode": "raw"}),
        (write.png(grey), {}),
        (write.png(grey * 257, 16, interlaced=True), {}),
        (write.png(grey, palette=bytes(np.arange(256, dtype="u1").repeat(3))), {}),
        (write.png(grey + np.where(grey == 205, (40, -50, 10), 0)), {}),
        (write.png(np.dstack([np.where(grey == 205, 255, grey), opaque])), {}),
    ]
    for image, keys in images:
        cli.save("carte à jour", image)
        path = cli.save("map.yaml", write.ros_yaml("carte à jour", **keys))
        for unknown, blocked in [("blocked", OCCUPIED | UNKNOWN), ("free", OCCUPIED)]:
            facts = cli.inspect(path, PROBES_2D, unknown=unknown)
            assert facts["distances"] == pytest.approx(
                distance_to_cells(PROBES_2D, blocked, 0.5)
            ), image[:20]
            assert facts["counts"]["unknown_cells"] == 1


def test_a_ros_map_lies_at_its_origin_and_finds_an_image_that_was_copied_with_it(cli):
    cli.save("map.pgm", write.pgm(GREYS))
    path = cli.save("map.yaml", write.ros_yaml("/home/robot/map.pgm", origin=[3, -1, 2]))
    turn = np.array([[np.cos(2), np.sin(2)], [-np.sin(2), np.cos(2)]])
    facts = cli.inspect(path, PROBES_2D @ turn + (3, -1))
    assert facts["distances"] == pytest.approx(
        distance_to_cells(PROBES_2D, OCCUPIED | UNKNOWN, 0.5)
    )
    assert "so the image is map.pgm" in facts["warnings"][0]


def test_changing_a_ros_maps_image_reruns_its_trials(cli):
    path = cli.save("map.yaml", write.ros_yaml("map.pgm"))
    config = {"environments": [{"name": "a", "ingest": {"path": path}, "queries": {"random": 2}}]}
    for greys in (GREYS, GREYS[::-1]):
        cli.save("map.pgm", write.pgm(greys))
        assert "0 done already" in cli.run(config).stderr


def test_one_occupancy_grid_gives_the_same_distances_in_every_encoding(cli):
    blocked = np.random.default_rng(2).uniform(size=(8, 6, 5)) < 0.03
    listing = "voxel 8 6 5\n" + write.rows(np.argwhere(blocked))
    files = [(cli.save("voxels", listing.encode()), {"scale": 0.5})]
    for i, array in enumerate([blocked, blocked.astype(">f2"), np.asfortranarray(blocked * -1)]):
        files.append((cli.save(f"{i}.npy", write.npy(array)), {"cell_size": 0.5}))
    shares = cli.save("shares.npy", write.npy(0.1 + 0.5 * blocked.T))
    files.append(
        (shares, {"cell_size": 0.5, "axes": "zyx", "values": "occupancy", "free_threshold": 0.2})
    )
    files.append(
        (cli.save("image.npy", write.npy(~blocked * 255)), {"cell_size": 0.5, "values": "free"})
    )
    with h5py.File(cli.folder / "grids.h5", "w", userblock_size=512) as file:
        file.create_dataset("maps/1", data=blocked, compression="gzip").attrs["resolution"] = 0.5
        file["wide"] = blocked * 256
        file.attrs["origin"] = [0, 0, 0]
    files += [
        ("grids.h5", {"dataset": "maps/1"}),
        ("grids.h5", {"dataset": "wide", "values": "occupancy", "cell_size": 0.5}),
    ]
    for path, options in files:
        distances = cli.inspect(path, PROBES, **options)["distances"]
        assert distances == pytest.approx(distance_to_cells(PROBES, blocked, 0.5)), path
    assert "set dataset to one of maps/1, wide" in cli("inspect", "grids.h5", status=2).stderr


@pytest.mark.parametrize("binary", [True, False])
def test_an_octomap_blocks_pruned_cubes_and_by_default_the_unknown(cli, binary):
    mixed = ["occupied", None] + ["free"] * 6
    tree = ["free", "occupied", "free", "free", None, "free", "free", mixed]
    occupied, unknown = np.zeros((2, 4, 4, 4), bool)
    occupied[2:, :2, :2] = occupied[2, 2, 2] = unknown[:2, :2, 2:] = unknown[3, 2, 2] = True
    path, probes = cli.save("tree", write.octomap(tree, binary)), PROBES / write.ROOM[1] * 2
    assert cli.inspect(path, probes)["distances"] == pytest.approx(
        distance_to_cells(probes, occupied | unknown, 0.5)
    )
    assert cli.inspect(path, probes, unknown="free")["distances"] == pytest.approx(
        distance_to_cells(probes, occupied, 0.5)
    )


@pytest.mark.parametrize("dimension", [2, 3])
@pytest.mark.parametrize("thickness", [0, 0.5])
def test_a_distance_grid_never_overestimates_and_is_within_a_cell(cli, dimension, thickness):
    """A ball, or a shell so thin that it passes between the samples."""

    def truth(points):
        signed = np.linalg.norm(points - 1.23, axis=-1) - 0.5
        return signed if thickness else np.abs(signed)

    centers = (np.moveaxis(np.indices((25,) * dimension), 0, -1) + 0.5) * 0.1
    probes = np.random.default_rng(3).uniform(0, 2.5, (300, dimension))
    path = cli.save("esdf.npy", write.npy(truth(centers)))
    facts = cli.inspect(path, probes + 7, cell_size=0.1, origin=[7] * dimension, values="distance")
    expected = np.minimum(truth(probes), np.minimum(probes, 2.5 - probes).min(axis=1)).clip(0)
    loss = expected - facts["distances"]
    assert loss.min() > -1e-9
    assert loss.max() < 0.1


def test_a_scenario_joins_cell_centres_with_rows_counted_from_the_top(cli):
    cli.save("a.map", b"type octile\nheight 2\nwidth 4\nmap\n.G@T\nS...\n")
    cli.save("a.scen.gz", gzip.compress(b"version 1\n0\tmy maps/a.map\t4\t2\t1\t0\t3\t1\t3\n"))
    ingest = {"path": "a.map", "scale": 2, "transform": {"translation": [10, 0]}}
    cli.run({"environments": [{"name": "a", "ingest": ingest, "queries": {"path": "a.scen.gz"}}]})
    [row] = cli.rows()
    assert (row["start"], row["goal"], row["optimal_length"]) == ([13, 1], [17, 3], 6)
    assert row["status"] == "solved"


@pytest.mark.parametrize("beams", [180, 181, 360, 361])
def test_carmen_beams_fan_out_from_the_right(cli, beams):
    angles = np.radians(-90 + np.arange(beams) * 180 / (beams - beams % 2))
    # A wall at x = 3 and one at y = -1, seen from (1, 0). Nothing returns from the left.
    ranges = np.minimum(2 / np.cos(angles).clip(1e-9), 1 / (-np.sin(angles)).clip(1e-9))
    listed = f"{beams} " + write.rows([np.where(angles > 1, 81.83, ranges)]).strip()
    robot = f"ROBOTLASER1 0 {angles[0]} 3.14 {angles[1] - angles[0]} 50 0.01 0 {listed}"
    for line in [
        f"FLASER {listed} 1 0 0 9 9 9 0.5 host 0.5",
        f"{robot} 2 7 7 1 0 0 9 9 9 0 0 0 0 0 0.5 host 0.5",
        f"{robot} 1 0 0 9 9 9 0 0 0 0 0.5 host 0.5",
        f"{robot.replace('LASER1', 'LASER2')} 1 0 0 9 9 9 0 0 0 0 0.5 host 0.5",
    ]:
        log = cli.save("log", f"# a log\n{line}\n".encode())
        facts = cli.inspect(log, [[2.7, 0], [2, -0.8], [1.2, 2]])
        assert facts["distances"] == pytest.approx([0.3, 0.2, 0], abs=2e-3)


def test_millimetres_and_y_up_give_warnings_until_scale_and_up_axis_are_set(cli):
    path = cli.save("room.obj", write.obj(1000 * write.y_up(VERTICES * (1, 2, 1)), QUADS))
    warnings = " ".join(cli.inspect(path, free_space="everywhere")["warnings"])
    assert "millimetres" in warnings
    assert "up_axis" in warnings
    assert cli.inspect(path, scale=0.001, up_axis="y", free_space="everywhere")["warnings"] == []


def test_scale_up_axis_and_transform_apply_in_that_order(cli):
    path = cli.save("room.obj", write.obj(100 * write.y_up(VERTICES), QUADS))
    outside = PROBES[write.room_distance(PROBES) > 0]
    matrix = [[0, -1, 0, 5], [1, 0, 0, 0], [0, 0, 1, 1], [0, 0, 0, 1]]
    for transform in [{"yaw_degrees": 90, "translation": [5, 0, 1]}, {"matrix": matrix}]:
        moved = outside[:, [1, 0, 2]] * (-1, 1, 1) + (5, 0, 1)
        facts = cli.inspect(
            path, moved, scale=0.01, up_axis="Y", transform=transform, cell_size=0.1
        )
        assert facts["distances"] == pytest.approx(write.room_distance(outside))


def test_a_slice_of_a_mesh_has_what_reaches_into_the_band(cli):
    path = cli.save("room.ply", write.ply(VERTICES, QUADS))
    probes = [[2.25, 1.25], [1.3, 1]]
    for band, expected in [([0, 2], [0.5, 0]), (0.5, [0.5, 0]), ([1.5, 2], [1.25, 1])]:
        assert cli.inspect(path, probes, slice=band, cell_size=0.05)["distances"] == pytest.approx(
            expected
        )


def test_solids_stay_solid_when_they_are_cropped_or_sliced(cli):
    crate = VERTICES[8:]
    solids = np.vstack([4 * crate, np.add(crate, (9, 0, 1)), np.add(crate, (0, 9, 1))])
    path = cli.save(
        "solids.obj", write.obj(solids, np.vstack([QUADS[6:] + at for at in (-8, 0, 8)]))
    )
    probes = np.array([[5.5, 4, 2.5], [8, 4, 2.5]])
    crop = {"min": [2, 1, 1.2], "max": [9.5, 7, 3.8]}
    for options in [{}, {"crop": crop}, {"crop": crop, "slice": [2, 3]}]:
        at = probes[:, : 2 if "slice" in options else 3]
        assert cli.inspect(path, at, cell_size=0.1, **options)["distances"] == pytest.approx([0, 1])


def test_crop_drops_a_stray_point_and_voxels_thin_the_rest(cli):
    points = np.vstack([VERTICES, VERTICES + 0.01 * (VERTICES == 0), [900, 0, 0]])
    path = cli.save("cloud.xyz", write.rows(points).encode())
    facts = cli.inspect(path, crop={"min": [-1] * 3, "max": [9] * 3}, voxel_size=0.1)
    assert facts["extent"] == [4, 3, 2.5]
    assert facts["counts"]["points"] == len(VERTICES)
    assert facts["point_radius"] == pytest.approx(0.005 * 3**0.5)


@pytest.mark.parametrize(("name", "start"), [("flat", b"\x89PNG"), ("hotel_room", b"%PDF")])
def test_inspect_saves_a_picture(cli, root, name, start):
    picture = cli.folder / "new folder" / f"$a$.{start[1:].decode()}"
    cli("inspect", root / f"configs/scenes/{name}.json", "--picture", picture)
    assert picture.read_bytes().startswith(start)
    assert list(picture.parent.iterdir()) == [picture]


def test_a_config_may_have_any_letter_case(cli, disc):
    cli.run(disc, out="plain")
    shouted = (
        json.dumps(disc).replace('"type": "ebg"', '" Type": "EBG"').replace("ingest", "INGEST")
    )
    cli(
        "run",
        cli.save("Résumé 1.json", ("// A note\r\n" + shouted).encode("utf-16")),
        "--out",
        "out",
    )
    assert cli.untimed_rows() == cli.untimed_rows("plain")
