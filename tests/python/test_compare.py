import json
import shlex

import pytest
from PIL import Image


@pytest.fixture
def before(cli, disc):
    pairs = [{"start": [-3, y / 10], "goal": [3, 0]} for y in range(8)]
    disc["environments"][0]["queries"] = {"pairs": pairs}
    disc["planners"].append({"name": "default"})
    cli.run(disc, out="a")
    return disc


def test_trials_are_paired_by_their_ends_and_not_by_their_places(cli, before):
    before["environments"][0]["queries"]["pairs"].reverse()
    before["environments"][0]["queries"]["pairs"].pop()
    before["planners"] = [{"name": "new", "cover": {"type": "rbg"}}, *before["planners"][::-1]]
    cli.run(before, out="b")
    text = cli("compare", "a", "b").stdout
    assert "14 trials are paired. Apart from the timings, they are identical." in text
    assert "2 trials are only in A\n7 trials are only in B: new" in text


def test_a_regression_is_named_with_its_cause_and_its_trials_can_be_drawn(cli, before):
    before["planners"][0]["cover"]["max_queries"] = 5
    cli.run(before, out="b")
    found = json.loads(cli("compare", "a", "b", "--json").stdout)
    ebg, default = found["planners"]
    assert (ebg["became_unsafe"], default["changed_trials"]) == (8, 0)
    assert ebg["measures"]["safe_rate"]["verdict"] == "worse"
    # Giving up after five queries is no saving.
    effort = ebg["measures"]["field_queries"]
    assert (effort["b"], effort["verdict"], effort["p_value"]) == (None, "worse", 2 / 2**8)
    assert default["measures"]["length"]["verdict"] == "same"
    assert [(each["key"], each["b"]) for each in found["differences"]] == [("cover.max_queries", 5)]

    _, *command = shlex.split(found["worst_trials"][0]["command"])
    assert "budget_exhausted" in cli(*command).stdout
    with Image.open(cli.folder / command[-1]) as picture:
        assert picture.width > 500


def test_runs_without_a_common_query_are_refused_with_the_cause(cli, before):
    before["environments"][0]["queries"] = {"random": 2}
    cli.run(before, out="b")
    assert "starts and goals differ" in cli("compare", "a", "b", status=2).stderr


def test_a_replays_picture_never_replaces_the_map(cli, before):
    (cli.folder / "link.png").hardlink_to(cli.folder / "disc.json")
    assert "would destroy" in cli("replay", "a", 0, "--picture", "link.png", status=2).stderr
    assert "must end in" in cli("replay", "a", 0, "--picture", "a.jpg", status=2).stderr
