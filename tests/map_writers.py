"""Writes small maps in each format, by its specification and with none of the readers' code."""

import base64
import io
import json
import struct
import zlib

import numpy as np

# A room of 4 x 3 x 2.5 m with a crate in it, as quads.
_CORNERS = np.array([[x, y, z] for z in (0, 1) for y in (0, 1) for x in (0, 1)], float)
_SIDES = np.array(
    [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [2, 6, 7, 3], [0, 4, 6, 2], [1, 3, 7, 5]]
)
ROOM = (np.zeros(3), np.array([4, 3, 2.5]))
CRATE = (np.array([1, 0.5, 0.25]), np.array([1.75, 1.5, 1]))
VERTICES = np.vstack([low + _CORNERS * (high - low) for low, high in (ROOM, CRATE)])
QUADS = np.vstack([_SIDES[:, ::-1], _SIDES + 8])
TRIANGLES = np.vstack([QUADS[:, :3], QUADS[:, [0, 2, 3]]])


def room_distance(points):
    to_walls = np.minimum(points - ROOM[0], ROOM[1] - points).min(axis=1)
    to_crate = np.linalg.norm(points - np.clip(points, *CRATE), axis=1)
    return np.minimum(to_walls, to_crate).clip(0)


def rows(table, separator=" ", lead=""):
    return "".join(lead + separator.join(f"{x:.9g}" for x in row) + "\n" for row in table)


def ply(vertices, faces=(), encoding="ascii", scalar="float"):
    header = (
        f"ply\nformat {encoding} 1.0\nelement vertex {len(vertices)}\n"
        + "".join(f"property {scalar} {axis}\n" for axis in "xyz")
        + f"element face {len(faces)}\nproperty list uchar int vertex_indices\nend_header\n"
    )
    if encoding == "ascii":
        return (header + rows(vertices) + rows([len(face), *face] for face in faces)).encode()
    order = ">" if "big" in encoding else "<"
    body = vertices.astype(order + ("f4" if scalar == "float" else "f8")).tobytes()
    lists = (struct.pack(f"{order}B{len(face)}i", len(face), *face) for face in faces)
    return header.encode() + body + b"".join(lists)


def _lzf(data):
    """Literal runs, and a back reference for each eight bytes that repeat the eight before."""
    packed = b""
    for at in range(0, len(data), 8):
        piece = data[at : at + 8]
        repeats = at > 0 and piece == data[at - 8 : at]
        packed += bytes([6 << 5, 7]) if repeats else bytes([len(piece) - 1]) + piece
    return packed


def pcd(points, encoding, height=1):
    """The file has padding, a field with COUNT 3, and z in double precision, to test the reader."""
    fields = [("x", "<f4"), ("_", "u1", (4,)), ("y", "<f4"), ("n", "<i2", (3,)), ("z", "<f8")]
    table = np.zeros(len(points), fields)
    table["x"], table["y"], table["z"], table["n"] = *points.T, 7
    header = (
        "# .PCD v0.7\nVERSION 0.7\nFIELDS x _ y n z\nSIZE 4 1 4 2 8\nTYPE F U F I F\n"
        f"COUNT 1 4 1 3 1\nWIDTH {len(points) // height}\nHEIGHT {height}\n"
        f"VIEWPOINT 0 0 0 1 0 0 0\nPOINTS {len(points)}\nDATA {encoding}\n"
    ).encode()
    if encoding == "ascii":
        return header + rows([x, y, 7, 7, 7, z] for x, y, z in points).encode()
    if encoding == "binary":
        return header + table.tobytes()
    data = b"".join(table[name].tobytes() for name in table.dtype.names)
    return header + struct.pack("<II", len(_lzf(data)), len(data)) + _lzf(data)


def obj(vertices, faces):
    return ("mtllib absent.mtl\n" + rows(vertices, lead="v ") + rows(faces + 1, lead="f ")).encode()


def stl(vertices, binary):
    corners = vertices[TRIANGLES]
    if binary:
        records = (struct.pack("<12fH", 0, 0, 0, *each.ravel(), 0) for each in corners)
        return b"solid room".ljust(80) + struct.pack("<I", len(corners)) + b"".join(records)
    facets = (
        f"facet normal 0 0 0\n outer loop\n{rows(each, lead='  vertex ')} endloop\nendfacet\n"
        for each in corners
    )
    return f"solid room\n{''.join(facets)}endsolid room\n".encode()


def dae(vertices, up="Z_UP", metres=1.0):
    """Quads, under a node with a translation."""
    positions = (vertices - 1) / metres
    return f"""<?xml version="1.0" encoding="utf-8"?>
<COLLADA xmlns="http://www.collada.org/2005/11/COLLADASchema" version="1.4.1">
<asset><unit meter="{metres}"/><up_axis>{up}</up_axis></asset>
<library_geometries><geometry id="g"><mesh>
<source id="p"><float_array id="a" count="{positions.size}">{rows(positions)}</float_array>
<technique_common><accessor source="#a" count="{len(positions)}" stride="3">
<param name="X" type="float"/><param name="Y" type="float"/><param name="Z" type="float"/>
</accessor></technique_common></source>
<vertices id="v"><input semantic="POSITION" source="#p"/></vertices>
<polylist count="{len(QUADS)}"><input semantic="VERTEX" source="#v" offset="0"/>
<vcount>{"4 " * len(QUADS)}</vcount><p>{rows(QUADS)}</p></polylist>
</mesh></geometry></library_geometries>
<library_visual_scenes><visual_scene id="s"><node id="n">
<translate>{rows([[1 / metres] * 3])}</translate><instance_geometry url="#g"/>
</node></visual_scene></library_visual_scenes>
<scene><instance_visual_scene url="#s"/></scene></COLLADA>""".encode()


def y_up(vertices):
    return vertices[:, [0, 2, 1]] * (1, 1, -1)


def gltf_buffer(vertices):
    return (y_up(vertices) / 2).astype("<f4").tobytes() + TRIANGLES.astype("<u2").tobytes()


def gltf(vertices, uri=None, binary=False):
    """Half size, under a node that doubles it. The buffer is embedded unless `uri` names it."""
    data, split = gltf_buffer(vertices), 12 * len(vertices)
    buffer = {"byteLength": len(data)}
    if not binary:
        buffer["uri"] = (
            uri or f"data:application/octet-stream;base64,{base64.b64encode(data).decode()}"
        )
    document = {
        "asset": {"version": "2.0"},
        "scene": 0,
        "scenes": [{"nodes": [0]}],
        "nodes": [{"mesh": 0, "scale": [2, 2, 2]}],
        "meshes": [{"primitives": [{"attributes": {"POSITION": 0}, "indices": 1}]}],
        "buffers": [buffer],
        "bufferViews": [
            {"buffer": 0, "byteLength": split},
            {"buffer": 0, "byteOffset": split, "byteLength": len(data) - split},
        ],
        "accessors": [
            {"bufferView": 0, "componentType": 5126, "count": len(vertices), "type": "VEC3"},
            {"bufferView": 1, "componentType": 5123, "count": TRIANGLES.size, "type": "SCALAR"},
        ],
    }
    text = json.dumps(document).encode()
    if not binary:
        return text
    text += b" " * (-len(text) % 4)
    chunks = struct.pack("<I4s", len(text), b"JSON") + text
    chunks += struct.pack("<I4s", len(data), b"BIN") + data
    return struct.pack("<4sII", b"glTF", 2, 12 + len(chunks)) + chunks


def npy(array):
    stream = io.BytesIO()
    np.save(stream, array)
    return stream.getvalue()


def pgm(greys, text=False, white=255):
    header = f"P{2 if text else 5}\n# a comment\n{greys.shape[1]} {greys.shape[0]}\n{white}\n"
    body = rows(greys).encode() if text else greys.astype("u1" if white < 256 else ">u2").tobytes()
    return header.encode() + body


def png(pixels, depth=8, interlaced=False, palette=b""):
    """`pixels` is [row][column][channel]. The gamma is one that a reader must not apply."""

    def chunk(kind, body):
        return (
            struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))
        )

    height, width, channels = pixels.shape
    colour = 3 if palette else {1: 0, 2: 4, 3: 2, 4: 6}[channels]
    adam7 = [
        (0, 0, 8, 8),
        (0, 4, 8, 8),
        (4, 0, 8, 4),
        (0, 2, 4, 4),
        (2, 0, 4, 2),
        (0, 1, 2, 2),
        (1, 0, 2, 1),
    ]
    passes = [pixels[y::dy, x::dx] for y, x, dy, dx in adam7] if interlaced else [pixels]
    lines = [
        b"\0" + row.astype(f">u{depth // 8}").tobytes()
        for each in passes
        for row in each
        if row.size
    ]
    return (
        b"\x89PNG\r\n\x1a\n"
        + chunk(b"IHDR", struct.pack(">IIBBBBB", width, height, depth, colour, 0, 0, interlaced))
        + chunk(b"gAMA", struct.pack(">I", 100000))
        + (chunk(b"PLTE", palette) if palette else b"")
        + chunk(b"IDAT", zlib.compress(b"".join(lines)))
        + chunk(b"IEND", b"")
    )


def ros_yaml(image, **keys):
    defaults = {
        "resolution": 0.5,
        "origin": [0, 0, 0],
        "negate": 0,
        "occupied_thresh": 0.65,
        "free_thresh": 0.196,
    }
    entries = {"image": image, **defaults, **keys}
    return "".join(f"{key}: {value}\n" for key, value in entries.items()).encode()


def octomap(octants, binary):
    """Cubes of 0.5 m from the origin up. Each of the eight octants of the cube of 2 m is None for
    unknown, "free", "occupied", or a list of eight such voxels. x runs fastest."""
    tree = octants
    for _ in range(13):
        tree = [tree] + [None] * 7
    tree = [None] * 7 + [tree]

    def count(node):
        return 1 + sum(count(each) for each in node if each) if isinstance(node, list) else 1

    def encode_bt(node):
        codes = [
            3 if isinstance(each, list) else {None: 0, "free": 1, "occupied": 2}[each]
            for each in node
        ]
        own = struct.pack("<H", sum(code << 2 * i for i, code in enumerate(codes)))
        return own + b"".join(encode_bt(each) for each in node if isinstance(each, list))

    def encode_ot(node):
        children = node if isinstance(node, list) else []
        own = struct.pack(
            "<fB",
            -2 if node == "free" else 3.5,
            sum(1 << i for i, each in enumerate(children) if each),
        )
        return own + b"".join(encode_ot(each) for each in children if each)

    header = (
        f"# Octomap OcTree {'binary ' * binary}file\nid OcTree\nsize {count(tree)}\nres 0.5\ndata\n"
    )
    return header.encode() + (encode_bt if binary else encode_ot)(tree)


def las(points, minor=2, point_format=0, flags=0, records=b""):
    """In millimetres from the first point. `records` is one variable-length record."""
    header_size = 375 if minor == 4 else 227
    size = {0: 20, 3: 34, 6: 30, 8: 38}[point_format % 64] + 3
    header = bytearray(header_size)
    struct.pack_into("<4s20xBB", header, 0, b"LASF", 1, minor)
    counts = (
        header_size + len(records),
        bool(records),
        point_format,
        size,
        (minor < 4) * len(points),
    )
    struct.pack_into("<HIIBHI", header, 94, header_size, *counts)
    struct.pack_into("<6d", header, 131, 0.001, 0.001, 0.001, *points[0])
    if minor == 4:
        struct.pack_into("<Q", header, 247, len(points))
    table = np.zeros((len(points), size), "u1")
    table[:, :12] = np.round((points - points[0]) * 1000).astype("<i4", order="C").view("u1")
    table[:, 15] = flags
    return bytes(header) + records + table.tobytes()


def las_projection(number, data):
    return struct.pack("<2x16sHH32x", b"LASF_Projection", number, len(data)) + data


def splats(rows):
    """Each row is a centre, an opacity, three radii and a quaternion with w first."""
    names = [
        "x",
        "y",
        "z",
        "opacity",
        *(f"scale_{i}" for i in range(3)),
        *(f"rot_{i}" for i in range(4)),
    ]
    table = np.array(rows, float)
    table[:, 3] = np.log(table[:, 3] / (1 - table[:, 3]))
    table[:, 4:7] = np.log(table[:, 4:7])
    header = f"ply\nformat binary_little_endian 1.0\nelement vertex {len(table)}\n"
    header += "".join(f"property float {name}\n" for name in names) + "end_header\n"
    return header.encode() + table.astype("<f4").tobytes()


def bmp(width, height, bits, pixels, compression=0, table=b""):
    """`table` is the palette or the masks."""
    start = 54 + len(table)
    header = struct.pack("<2sI4xI", b"BM", start + len(pixels), start)
    return (
        header + struct.pack("<IiiHHI20x", 40, width, height, 1, bits, compression) + table + pixels
    )
