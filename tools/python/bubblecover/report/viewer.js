// One plot serves every 3D environment, since browsers allow few WebGL contexts.
const scenes = JSON.parse(document.getElementById("scenes").textContent);
const chooser = document.getElementById("scene");
const view = document.getElementById("view");
const xyz = (values) => ({ x: values[0], y: values[1], z: values[2] });

function sceneLayout(robot) {
  const axis = (k) => ({
    title: { text: `${"xyz"[k]} (m)` },
    showspikes: false,
    ...(robot && { range: [robot.low[k], robot.high[k]] }),
  });
  const axes = { xaxis: axis(0), yaxis: axis(1), zaxis: axis(2) };
  if (!robot) return { ...axes, aspectmode: "data", camera: { eye: xyz([-0.6, -1.5, 1.5]) } };
  // Fixed ranges keep the view still while the robot moves.
  const sides = robot.high.map((high, k) => high - robot.low[k]);
  const aspectratio = xyz(sides.map((side) => side / Math.max(...sides)));
  const camera = { eye: xyz(robot.eye), center: xyz([0, 0, -0.1]) };
  return { ...axes, aspectmode: "manual", aspectratio, camera };
}

function show(camera) {
  const { traces, robot } = scenes[chooser.selectedIndex];
  const layout = {
    margin: { l: 0, r: 0, t: 0, b: 0 },
    legend: { y: 0.5 },
    scene: { ...sceneLayout(robot), ...(camera && { camera }) },
  };
  const options = { displaylogo: false, responsive: true, showSendToCloud: false };
  Plotly.newPlot(view, [...playback.load(robot), ...traces], layout, options);
  // Plotly stores the camera only when a drag ends, so each frame of a motion would undo the drag.
  view.on("plotly_relayouting", (change) => {
    view.layout.scene.camera = change["scene.camera"] ?? view.layout.scene.camera;
  });
}

chooser.addEventListener("change", () => show());
document
  .getElementById("playback-kind")
  .addEventListener("change", () => show(view.layout.scene.camera));
show();
