import base64
import json

import numpy as np
import pytest

CORNERS = np.array([[0, 0, 0], [1, 0, 0], [0, 1, 0], [1, 1, 1]])
COMPONENTS = {"i1": 5120, "u1": 5121, "i2": 5122, "u2": 5123, "u4": 5125, "f4": 5126}


class Document(dict):
    """One node with one primitive, and a buffer for each array."""

    def __init__(self):
        super().__init__(asset={"version": "2.0"}, buffers=[], bufferViews=[], accessors=[])
        self.primitive = {"attributes": {"POSITION": self.accessor(CORNERS, "f4")}, "mode": 5}
        self.node = {"mesh": 0}
        self.update(
            meshes=[{"primitives": [self.primitive]}], nodes=[self.node], scenes=[{"nodes": [0]}]
        )

    def view(self, array, kind):
        data = np.array(array, "<" + kind).tobytes()
        uri = "data:application/gltf-buffer;base64," + base64.b64encode(data).decode()
        self["bufferViews"].append({"buffer": len(self["buffers"]), "byteLength": len(data)})
        self["buffers"].append({"uri": uri, "byteLength": len(data)})
        return {"bufferView": len(self["buffers"]) - 1, "componentType": COMPONENTS[kind]}

    def accessor(self, array, kind, **keys):
        shape = f"VEC{len(array[0])}" if np.ndim(array) == 2 else "SCALAR"
        self["accessors"].append(
            {**self.view(array, kind), "count": len(array), "type": shape, **keys}
        )
        return len(self["accessors"]) - 1

    def instances(self, **attributes):
        self.node["extensions"] = {"EXT_mesh_gpu_instancing": {"attributes": attributes}}


@pytest.fixture
def document():
    return Document()


def read(cli, document):
    facts = cli.inspect(cli.write("a.gltf", document), up_axis="z", free_space="everywhere")
    return facts | {"box": facts["bounds"]["min"] + facts["bounds"]["max"]}


@pytest.mark.parametrize(("mode", "facets"), [(1, 2), (2, 4), (3, 3), (5, 2), (6, 2)])
def test_each_topology_is_read(cli, document, mode, facets):
    document.primitive["mode"] = mode
    assert read(cli, document)["counts"]["triangles"] == facets


@pytest.mark.parametrize(("kind", "one"), [("i1", -128), ("u1", 255), ("i2", 32767), ("u2", 65535)])
def test_normalised_positions_reach_one(cli, document, kind, one):
    document.primitive["attributes"]["POSITION"] = document.accessor(
        CORNERS * one, kind, normalized=True
    )
    assert read(cli, document)["extent"] == [1, 1, 1]


def test_sparse_values_and_morph_weights_move_vertices(cli, document):
    sparse = {
        "count": 1,
        "indices": document.view([3], "u1"),
        "values": document.view([[1, 1, 4]], "f4"),
    }
    document["accessors"][0]["sparse"] = sparse
    document.primitive["targets"] = [{"POSITION": document.accessor([[2, 0, 0]] * 4, "f4")}]
    document["meshes"][0]["weights"] = [0.5]
    assert read(cli, document)["box"] == [1, 0, 0, 2, 1, 4]


def test_an_instances_transform_applies_before_those_of_its_node_and_ancestors(cli, document):
    quarter_about_z = document.accessor([[0, 0, 23170, 23170]], "i2", normalized=True)
    document.instances(ROTATION=quarter_about_z, TRANSLATION=document.accessor([[5, 0, 0]], "f4"))
    document.node["scale"] = [2, 1, 1]
    document["nodes"].append(
        {"children": [0], "matrix": [1, 0, 0, 0, 0, 1, 0, 0, 0, 0, -1, 0, 0, 7, 0, 1]}
    )
    document["scenes"] = [{"nodes": [1]}]
    assert read(cli, document)["box"] == pytest.approx([8, 7, -1, 10, 8, 0])


def test_skipped_content_gets_warnings(cli, document):
    document["meshes"] *= 2
    document.update(animations=[{}], extensionsUsed=["MSFT_lod", "KHR_materials_unlit"])
    document["extensionsRequired"] = ["KHR_texture_basisu"]
    assert read(cli, document)["warnings"] == [
        "skipped 1 meshes that are not in the scene",
        "animations are skipped, so all stands still",
        'ignored the optional extensions "MSFT_lod"',
    ]


def chain_that_doubles(document):
    document["nodes"] += [{"children": [i, i]} for i in range(40)]
    document["scenes"] = [{"nodes": [40]}]


@pytest.mark.parametrize(
    ("damage", "words"),
    [
        (
            lambda d: d.update(extensionsRequired=["EXT_meshopt_compression"]),
            "EXT_meshopt_compression",
        ),
        (lambda d: d.node.update(children=[0]), "its own ancestor"),
        (chain_that_doubles, "limits.parts"),
        (lambda d: d["accessors"][0].update(count=5), "more than its buffer view holds"),
        (lambda d: d["buffers"][0].update(uri="gone.bin"), "gone.bin"),
        (lambda d: d.primitive.update(indices=d.accessor([0, 1, 4], "u4")), "not there"),
        (lambda d: d.primitive.update(mode=4), "left over"),
    ],
)
def test_a_bad_file_is_refused_with_the_cause(cli, document, damage, words):
    damage(document)
    cli.save("a.gltf", json.dumps(document).encode())
    assert words in cli("inspect", "a.gltf", "--set=limits.parts=1000", status=2).stderr
