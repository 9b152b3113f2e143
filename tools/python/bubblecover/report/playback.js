// Plays a robot's motion in the 3D view. `load` gives the robot's traces, which must come first.
const playback = (() => {
  const element = (name) => document.getElementById(`playback-${name}`);
  const view = document.getElementById("view");
  const geometries = JSON.parse(element("geometries").textContent);
  let robot, meshes;
  let time = 0;
  // The pending animation frame, or 0 while paused.
  let request = 0;

  const motion = () => robot.motions[element("planner").selectedIndex];
  const duration = () => motion().durations.reduce((sum, each) => sum + each, 0);
  const hasMotion = (each) => each.durations.length > 0;
  const pose = () => (hasMotion(motion()) ? kinematics.poseAt(motion(), time) : robot.ends[0]);

  function load(next) {
    pause();
    element("controls").hidden = !next;
    if (!next) return [];
    if (next !== robot) {
      [robot, time] = [next, 0];
      element("planner").replaceChildren(...robot.motions.map((each) => new Option(each.label)));
      element("planner").selectedIndex = Math.max(robot.motions.findIndex(hasMotion), 0);
    }
    element("kind").parentElement.hidden = !robot.has_shapes;
    const kind = ["shapes", "spheres"][element("kind").selectedIndex];
    const meshOf = (isShown) =>
      kinematics.mesh(
        robot,
        robot.links.map((link) => (isShown(link) ? geometries[link.geometry][kind] : null)),
      );
    meshes = [meshOf((link) => !link.is_held), meshOf((link) => link.is_held)];
    const whole = meshOf(() => true);
    const trace = (name, mesh, at, style) => ({
      type: "mesh3d",
      name,
      ...mesh.faces,
      ...mesh.at(at),
      flatshading: true,
      // Plotly's default takes the small faces of a gripper for degenerate, and leaves them unlit.
      lighting: { ambient: 0.6, diffuse: 0.6, facenormalsepsilon: 0 },
      hoverinfo: "skip",
      showlegend: mesh.faces.i.length > 0,
      ...style,
    });
    showTime();
    return [
      trace("Robot", meshes[0], pose(), { color: motion().color }),
      trace("Held object", meshes[1], pose(), { color: robot.held_color }),
      // Hidden at first, since plotly rebuilds every visible trace for each frame.
      trace("Start", whole, robot.ends[0], { color: "#bbb", opacity: 0.2, visible: "legendonly" }),
      trace("Goal", whole, robot.ends[1], { color: "#555", opacity: 0.2, visible: "legendonly" }),
    ];
  }

  function showTime() {
    const total = duration();
    element("time").value = total > 0 ? time / total : 0;
    element("play").disabled = element("time").disabled = total === 0;
    element("caption").textContent = hasMotion(motion())
      ? `${time.toFixed(2)} of ${total.toFixed(2)} s`
      : "No trajectory: the robot is at its start.";
  }

  function seek(seconds) {
    time = Math.min(seconds, duration());
    showTime();
    const placed = meshes.map((mesh) => mesh.at(pose()));
    const [x, y, z] = ["x", "y", "z"].map((axis) => placed.map((each) => each[axis]));
    Plotly.restyle(view, { x, y, z, color: [motion().color, robot.held_color] }, [0, 1]);
  }

  function pause() {
    cancelAnimationFrame(request);
    request = 0;
    element("play").textContent = "Play";
  }

  // Time follows the clock, so a slow browser drops frames and keeps the timing.
  function play() {
    if (time >= duration()) time = 0;
    let last = performance.now();
    function advance() {
      const now = performance.now();
      seek(time + ((now - last) / 1000) * parseFloat(element("speed").value));
      last = now;
      if (time < duration()) request = requestAnimationFrame(advance);
      else pause();
    }
    element("play").textContent = "Pause";
    request = requestAnimationFrame(advance);
  }

  element("play").addEventListener("click", () => (request ? pause() : play()));
  element("time").addEventListener("input", () => {
    pause();
    seek(element("time").value * duration());
  });
  element("planner").addEventListener("change", () => seek(0));
  return { load };
})();
