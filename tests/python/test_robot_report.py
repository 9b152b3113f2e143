import shutil
from dataclasses import replace

import numpy as np
import pytest
from matplotlib.figure import Figure
from scipy.spatial import KDTree

import bubblecover
from bubblecover import report
from bubblecover.report import _meshes as meshes
from bubblecover.report._examples import choose_example
from bubblecover.report._layers import Camera, Layer
from bubblecover.report._robot_scene import RobotScene
from bubblecover.report._study import Study

pytestmark = pytest.mark.needs("urdfdom")

TAGS = '</script><img src=x onerror="window.ran=1"><b>é'
# A slide, then a joint about a slanted axis, then a joint that mimics it and carries a box.
URDF = """<robot name="crane"><link name="base"/><link name="cart"/>
<link name="boom"><collision><origin xyz="0.2 0 0"/><geometry><sphere radius="0.05"/></geometry>
</collision></link>
<link name="jib"><collision><origin xyz="0.2 0 0"/><geometry><box size="0.2 0.06 0.04"/></geometry>
</collision></link>
<joint name="slide" type="prismatic"><parent link="base"/><child link="cart"/><axis xyz="0 1 0"/>
<limit lower="-1" upper="1" velocity="1" effort="1"/></joint>
<joint name="swing" type="revolute"><parent link="cart"/><child link="boom"/>
<origin xyz="0 0 0.5" rpy="0.3 0.2 0.1"/><axis xyz="0.6 0 0.8"/>
<limit lower="-2" upper="2" velocity="1" effort="1"/></joint>
<joint name="fold" type="revolute"><parent link="boom"/><child link="jib"/><origin xyz="0.4 0 0"/>
<axis xyz="0 1 0"/><limit lower="-2" upper="2" velocity="1" effort="1"/>
<mimic joint="swing" multiplier="-0.5" offset="0.1"/></joint></robot>"""
SCENE = """world:
  collision_objects:
    - id: ramp
      primitives: [{type: box, dimensions: [1, 0.6, 0.04]}]
      primitive_poses: [{position: [0, 0, -0.3], orientation: [0.2, 0, 0, 0.9797959]}]
"""
PLANNERS = [{"name": TAGS}, {"name": "timed", "optimize": {"objective": "jerk"}}]


@pytest.fixture
def environments(cli, root):
    """The crane, whose second query starts beyond a limit, and the bundled arm holding a rod."""
    shutil.copytree(root / "configs/robots", cli.folder, dirs_exist_ok=True)
    pairs = [{"start": [-0.4, -1], "goal": [0.5, 1.2]}, {"start": [0, 3], "goal": [0, 0]}]
    crane = {
        "name": TAGS,
        "ingest": {"path": cli.save("ramp.yaml", SCENE.encode())},
        "queries": {"pairs": pairs},
        "robot": {"urdf": cli.save("crane.urdf", URDF.encode())},
    }
    arm = {
        "name": "cell",
        "ingest": {"path": "cell.yaml"},
        "queries": {"path": "request3.yaml"},
        "robot": {"urdf": "small_arm.urdf", "srdf": "small_arm.srdf", "group": "arm"},
    }
    return [crane, arm]


@pytest.fixture
def results(cli, environments):
    cli.run({"environments": environments, "planners": PLANNERS})
    with bubblecover.load(cli.folder / "out") as loaded:
        yield loaded


def saved_trajectory(results, environment, planner):
    chosen = f"environment_index == {environment} and planner_index == {planner} and query == 0"
    return results.trajectory(results.trials.query(chosen).index[0])


def test_the_motion_plays_and_the_drawn_pose_matches_forward_kinematics(tab, results, quick_report):
    errors, requests = [], []
    tab.on("pageerror", lambda error: errors.append(error))
    tab.on("request", lambda request: requests.append(request.url))
    page = quick_report().as_uri()
    tab.goto(page)

    def drawn(name):
        script = "name => view.data.filter(t => t.name === name).map(t => [t.x, t.y, t.z])[0]"
        return np.transpose(tab.evaluate(script, name))

    def assert_crane_at(pose):
        boom, jib = (results.robot(0).link_pose(pose, name) for name in ("boom", "jib"))
        corners = meshes.box(np.array([0.1, -0.03, -0.02]), np.array([0.3, 0.03, 0.02]))
        to_corner = KDTree(meshes.placed(corners.reshape(-1, 3), jib)).query(drawn("Robot"))[0]
        on_sphere = drawn("Robot")[to_corner > 2e-4] - meshes.placed(np.array([0.2, 0, 0]), boom)
        assert (to_corner <= 2e-4).sum() >= 8
        assert len(on_sphere) > 20
        np.testing.assert_allclose(np.linalg.norm(on_sphere, axis=1), 0.05, atol=2e-4)

    assert tab.locator("#playback-planner option").all_text_contents() == [TAGS, "timed"]
    for planner in (0, 1):
        motion = saved_trajectory(results, 0, planner)
        tab.select_option("#playback-planner", index=planner)
        assert_crane_at([-0.4, -1])
        tab.fill("#playback-time", "0.3")
        assert_crane_at(motion.evaluate(0.3 * motion.duration))

    # The test advances the page's clock, so that the machine's load does not matter.
    tab.evaluate("() => { window.now = 0; performance.now = () => window.now; }")
    tab.click("#playback-play")
    tab.evaluate(f"window.now = {400 * motion.duration}")
    tab.wait_for_selector(f"text={0.7 * motion.duration:.2f} of {motion.duration:.2f} s")
    tab.click("#playback-play:has-text('Pause')")
    tab.evaluate("window.now += 1e5")
    tab.wait_for_timeout(100)
    assert_crane_at(motion.evaluate(0.7 * motion.duration))
    tab.click("#playback-play:has-text('Play')")
    tab.evaluate("window.now += 1e5")
    tab.wait_for_selector("#playback-play:has-text('Play')")
    assert_crane_at([0.5, 1.2])

    tab.select_option("#scene", label="cell")
    tab.select_option("#playback-kind", label="Planning spheres")
    tab.fill("#playback-time", "0.5")
    arm, motion = results.robot(1), saved_trajectory(results, 1, 0)
    spheres = arm.spheres(motion.evaluate(motion.duration / 2))
    is_held = np.concatenate([[link.is_held_object] * len(link.spheres) for link in arm.links]) > 0
    for name, own in (("Robot", spheres[~is_held]), ("Held object", spheres[is_held])):
        offsets = drawn(name).reshape(len(own), -1, 3) - own[:, None, :3]
        assert np.abs(np.linalg.norm(offsets, axis=2) - own[:, 3:]).max() < 2e-4

    assert tab.evaluate("window.ran") is None
    assert errors == []
    assert [url for url in requests if not url.startswith(("data:", "blob:"))] == [page]


def test_robots_are_never_pooled(results, quick_report):
    pooled = report.pooled_table(results).query("planner == 'timed'")
    assert pooled[["robot", "trials"]].values.tolist() == [["crane", 2], ["small_arm", 1]]
    of_arm = report.pooled_table(results, where={"robot": "small_arm", "planner": "timed"})
    length = results.trials.query("environment_index == 1 and planner == 'timed'")["length"]
    assert pooled["length"].iat[1] == of_arm["length"].item() == length.item()

    axes = report.plot_boxes(results, "length", ax=Figure().add_subplot())
    assert axes.get_xlabel() == "Length (rad)"
    assert {"crane: timed", "small_arm: timed"} < {t.get_text() for t in axes.get_yticklabels()}
    judged = report.compare(results, results)["planners"]
    assert [each["robot"] for each in judged] == ["crane"] * 2 + ["small_arm"] * 2
    study = Study(results)
    assert study.interval_note(study.environments) == ""
    text = quick_report().read_text()
    assert "crane: The start or the goal is in collision in 1 of 2 queries" in text


def test_a_picture_shows_the_tip_between_the_start_and_the_goal(cli, results):
    where = {"robot": "crane", "planner": "timed"}
    axes = report.plot_map(results, ax=Figure().add_subplot(), where=where)
    assert [text.get_text() for text in axes.get_legend().get_texts()] == ["timed", "Start", "Goal"]
    image = axes.images[0]
    left, _, bottom, top = image.get_extent()
    pixel = (top - bottom) / len(image.get_array())
    ends = (axes.lines[0].get_xydata()[[0, -2]] - [left, bottom]) / pixel
    start, goal = (image.get_array()[int(y), int(x)].mean() for x, y in ends)
    assert goal < start < 255

    cli("replay", "out", len(results.trials) - 1, "--picture", "trial.svg")
    assert " rad, least clearance" in (cli.folder / "trial.svg").read_text()


def test_a_tilted_box_is_drawn_whole_and_the_empty_bounds_are_not(results):
    study = Study(results)
    example = choose_example(study, study.environments[0])
    scene = RobotScene(replace(example, attempts=[]), example.robot)
    angle = 2 * np.arcsin(0.2)
    y, z = np.array([[np.cos(angle), np.sin(angle)], [-np.sin(angle), np.cos(angle)]])
    corners = scene.triangles.reshape(-1, 3) - [0, 0, -0.3]
    own = np.column_stack([corners[:, 0], corners[:, 1:] @ y, corners[:, 1:] @ z])
    np.testing.assert_allclose(np.abs(own).max(axis=0), [0.5, 0.3, 0.02], atol=1e-6)
    assert (scene.low > example.sketch.bounds_min).all()


def test_a_sphere_and_its_simplified_mesh_cover_the_same_disc():
    camera = Camera(meshes.box(-np.ones(3), np.ones(3)).reshape(-1, 3), 0.4, 0.7, 200)
    exact, meshed = Layer(camera), Layer(camera)
    exact.add_spheres(np.array([[0, 0, 0, 0.8]]))
    triangles = meshes.simplified(meshes.spheres(np.zeros((1, 3)), np.array([0.8])), 300)
    meshed.add_triangles(triangles)
    assert 100 < len(triangles) <= 300
    areas = [np.isfinite(each.depth).sum() * camera.pixel**2 for each in (exact, meshed)]
    assert areas[0] == pytest.approx(np.pi * 0.64, rel=0.01)
    assert areas[1] == pytest.approx(np.pi * 0.64, rel=0.1)
    assert exact.hides(np.outer([-0.9, 0.9], camera.frame[2])).tolist() == [False, True]
