import gzip

import h5py
import map_writers as write
import numpy as np
import pytest
from map_writers import QUADS, VERTICES

GRID = np.eye(20, dtype=int)
TREE = ["free", "occupied"] * 4
OCTILE = b"type octile\nheight 2\nwidth 3\nmap\n...\n.@.\n"
WITH_NAN = np.where(np.arange(16)[:, None] == 5, [0, np.nan, 0], VERTICES)

VALID_FILES = {
    "a.pcd": write.pcd(VERTICES, "binary"),
    "b.pcd": write.pcd(VERTICES, "binary_compressed"),
    "a.stl": write.stl(VERTICES, binary=True),
    "b.stl": write.stl(VERTICES, binary=False),
    "a.dae": write.dae(VERTICES),
    "a.gltf": write.gltf(VERTICES),
    "a.glb": write.gltf(VERTICES, binary=True),
    "a.bt": write.octomap(TREE, binary=True),
    "a.ot": write.octomap(TREE, binary=False),
    "a.npy": write.npy(GRID),
    "a.map": OCTILE,
    "a.xyz.gz": gzip.compress(write.rows(VERTICES).encode()),
}


def error_line(cli, path, *arguments):
    done = cli("inspect", path, *arguments, status=2, timeout=60)
    assert done.stdout == ""
    [line] = done.stderr.splitlines()
    assert line.startswith(f"error: {path}:")
    return line


@pytest.mark.parametrize("name", VALID_FILES)
def test_a_truncated_file_is_refused(cli, name):
    for share in (0.03, 0.3, 0.6, 0.93):
        error_line(cli, cli.save(name, VALID_FILES[name][: int(share * len(VALID_FILES[name]))]))


@pytest.mark.parametrize(
    "image", [write.pgm(GRID), write.pgm(GRID, text=True), write.png(GRID[..., None])]
)
def test_a_truncated_image_is_refused_with_its_offset(cli, image):
    cli.save("image", image[:-9])
    assert "image: byte " in error_line(cli, cli.save("a.yaml", write.ros_yaml("image")))


BAD_FILES = [
    ("a.xyz", b"0 0 0\n1 nan 2\n", ":2: a coordinate is NaN"),
    ("a.xyz", b"0 0 0\n1 1 2\n3 1", ":3: the row has 2 cells"),
    ("a.xyz", b"x y z\n", "found no row of coordinates"),
    ("a.xyz", b"1,234\t2.5\t3\n", "could be decimal or separate thousands"),
    ("a.csv", b"lat,lon,alt\n1,2,3\n", ":1: the header has no columns x and y"),
    ("a.pts", b"3\n0 0 0\n1 1 1\n", "says that it has 3"),
    ("a.obj", write.obj(WITH_NAN, QUADS), ':7: a coordinate is "nan"'),
    ("a.obj", write.obj(VERTICES[:9], QUADS), "a vertex number is"),
    ("a.obj", b"# nothing\n", "has no vertices"),
    ("a.stl", write.stl(WITH_NAN, binary=True), "is not finite"),
    ("a.stl", b"solid a\nendsolid a\n", "mesh"),
    ("a.gltf", write.gltf(VERTICES, "absent.bin"), "absent.bin"),
    ("a.pcd", write.pcd(VERTICES * np.nan, "ascii"), "no point is finite"),
    ("a.pcd", write.pcd(VERTICES[:0], "ascii"), "lists no points"),
    ("a.pcd", VALID_FILES["a.pcd"].replace(b" 16\n", b" 99999999\n"), "ends after 16 of 99999999"),
    ("a.map", OCTILE.replace(b"@", b"x"), ":6: a cell must be one of"),
    ("a.map", OCTILE.replace(b"2", b"90000"), "more than the file holds"),
    ("a.3dmap", b"voxel 3 3 3\n", "lists no blocked voxel"),
    ("a.3dmap", b"voxel 3 3 3\n1 1 3\n", ':2: z is "3"'),
    ("a.3dmap", b"voxel 90000 90000 90000\n1 1 1\n", "limits.cells is 1000000000"),
    ("a.log", b"ODOM 0 0 0\n", "no FLASER"),
    ("a.log", b"FLASER 180 1 2 3\n", ":1: the number of beams is 180, more than the line holds"),
    ("a.npy", write.npy(np.zeros((0, 5))), "the array is empty"),
    ("a.npy", write.npy(np.zeros((2,) * 4)), "the shape (2, 2, 2, 2)"),
    ("a.npy", write.npy(GRID.astype(complex)), "the array's type is '<c16'"),
    ("a.npy", write.npy(np.where(GRID[::-1], np.nan, 0)), "the element [0, 19] is nan"),
    ("a.npy", write.npy(GRID / 2), "could mean several things"),
    ("a.npy", write.npy(GRID * 255), "could mean several things"),
    ("a.npy", write.npy(GRID * 1.25 - 0.4), "could mean several things"),
    ("a.csv", write.rows(GRID, ",").encode(), "save a grid as .npy"),
    ("a.csv", b"x,y,z\n0,5,0,2,0,1\n", ":2: the row has 6 cells, but the header names 3"),
    ("a.txt", b"id east north up\n1 2 3 4\n", ":1: the header has no columns x and y"),
    ("a.pcd", VALID_FILES["a.pcd"].replace(b" 16\n", b" 9\n"), "more data than its header says"),
    (
        "a.ply",
        write.ply(VERTICES, (), "binary_big_endian").replace(b" 16\n", b" 9\n"),
        "more data than",
    ),
    ("a.npy", write.npy(GRID * np.arange(20.0)), "as distances cannot"),
    ("a.npy", write.npy(GRID * 0 - 1), "every cell of the map is unknown"),
    ("a.yaml", write.ros_yaml("absent.pgm"), "absent.pgm: cannot read the file"),
    ("a.yaml", write.ros_yaml("a.pgm", resolution=".nan"), ':2: resolution is ".nan"'),
    ("a.yaml", write.ros_yaml("a.pgm", origin="[1,5, 2,5, 0]"), ":3: origin must be [x, y, yaw]"),
    ("a.yaml", write.ros_yaml("a.pgm") + b"negate: 1\n", ':7: the key "negate" appears twice'),
    ("a.yaml", b"image: a.pgm\n", 'needs the key "resolution"'),
    ("a.json", b'{"verts": [],\n"verts": []}', ':2: the key "verts" appears twice'),
    ("a.json", b'{"bounds": 1,5}', "needs a decimal point"),
]


@pytest.mark.parametrize(("name", "data", "words"), BAD_FILES, ids=[case[2] for case in BAD_FILES])
def test_a_bad_file_is_refused_with_the_cause(cli, name, data, words):
    assert words in error_line(cli, cli.save(name, data))


@pytest.mark.parametrize(
    ("name", "setting", "words"),
    [
        ("a.pcd", "limits.points=15", "limits.points is 15"),
        ("a.glb", "limits.points=15", "limits.points is 15"),
        ("a.npy", "limits.cells=399", "limits.cells is 399"),
        ("a.xyz.gz", "limits.bytes=130", "limits.bytes is 130"),
        ("a.map", "ingest.slice=1", "slice needs a 3D map"),
        ("a.pcd", "ingest.slice=1", "needs a thickness"),
        ("a.stl", "ingest.slice=7", "the map's heights are 0 to 2.5 m"),
        ("a.pcd", 'ingest.crop={"min": [7, 7, 7], "max": [8, 8, 8]}', "crop leaves nothing"),
        ("a.pcd", 'ingest.crop={"min": [0, 0], "max": [8, 8]}', "the map is 3D, but crop has 2"),
        ("a.map", "ingest.format=ply", "not a line of a PLY header"),
    ],
)
def test_a_limit_or_an_option_that_does_not_fit_is_named(cli, name, setting, words):
    assert words in error_line(cli, cli.save(name, VALID_FILES[name]), "--set", setting)


def test_json_depth_is_adjustable(cli):
    path = cli.save(
        "a.json", b'{"verts": [[0, 0], [4, 0], [4, 2]], "a": %b}' % (b"[" * 70 + b"]" * 70)
    )
    assert "json_depth" in error_line(cli, path)
    cli("inspect", path, "--set", "limits.json_depth=80")


def test_an_hdf5_dataset_that_was_never_written_is_not_free_space(cli):
    with h5py.File(cli.folder / "a.h5", "w") as file:
        file.create_dataset("grid", (50, 50), "u1")
    assert "never written" in error_line(cli, "a.h5")
    error_line(cli, cli.save("b.h5", (cli.folder / "a.h5").read_bytes()[:-50]))


@pytest.mark.parametrize("name", ["a.dae", "a.glb", "a.bt", "a.ot"])
def test_corrupt_input_to_a_third_party_reader_never_crashes_the_program(cli, name):
    random = np.random.default_rng(4)
    for _ in range(15):
        data = np.frombuffer(VALID_FILES[name], "u1").copy()
        data[random.integers(len(data) // 2, len(data), 2)] = random.choice(list(b"9-\xff"))
        done = cli(
            "inspect",
            cli.save(name, data.tobytes()),
            "--set",
            "ingest.free_space=everywhere",
            status=None,
        )
        assert done.returncode in (0, 2), done.stderr


@pytest.mark.parametrize(
    ("scenario", "words"),
    [
        ("0 a.map 3 9 0 0 1 0 1", "is for a map of 3 x 9 cells"),
        ("a.3dmap\n0 0 0 1 1 1 1.7 1", "the scenario is 3D, but the map is 2D"),
        ("0 a.map 3 2 0 0 1 2 1", """:2: a goal's coordinate is "2";"""),
        ("0 a.map 3 2 0 0 1 0 1\n0 a.map 3 2 0 0 1", ":3: the row has 7 fields"),
    ],
)
def test_a_scenario_that_does_not_fit_its_map_is_refused(cli, scenario, words):
    queries = {"path": cli.save("a.scen", f"version 1\n{scenario}".encode())}
    environment = {"name": "a", "ingest": {"path": cli.save("a.map", OCTILE)}, "queries": queries}
    assert words in cli.run({"environments": [environment]}, status=2).stderr
