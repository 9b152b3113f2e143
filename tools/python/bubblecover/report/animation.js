// The block keeps these names apart from those of viewer.js, which runs on the same page.
{
  const element = (name) => document.getElementById(`animation-${name}`);
  const animations = JSON.parse(element("data").textContent);
  const [chooser, button, slider, canvas] = ["chooser", "play", "step", "canvas"].map(element);
  const context = canvas.getContext("2d");
  const background = new Image();
  let animation;
  let timer = null;

  const scale = () => canvas.width / (animation.high[0] - animation.low[0]);
  const toPixel = ([x, y]) => [(x - animation.low[0]) * scale(), (animation.high[1] - y) * scale()];

  const drawDisc = (center, radius, fill, edge) => {
    context.beginPath();
    context.arc(...toPixel(center), radius, 0, 2 * Math.PI);
    context.fillStyle = fill;
    context.fill();
    if (!edge) return;
    Object.assign(context, { strokeStyle: edge, lineWidth: 1.5 });
    context.stroke();
  };

  // All bubbles form one path, so that overlaps are not drawn darker.
  const drawUnion = (bubbles, fill, edge) => {
    context.beginPath();
    for (const bubble of bubbles) {
      const [x, y] = toPixel(bubble);
      context.moveTo(x + bubble[2] * scale(), y);
      context.arc(x, y, bubble[2] * scale(), 0, 2 * Math.PI);
    }
    Object.assign(context, { fillStyle: fill, strokeStyle: edge, lineWidth: 1.2 });
    context.fill();
    context.stroke();
  };

  const drawLine = (points, color, dashes) => {
    context.beginPath();
    for (const point of points) context.lineTo(...toPixel(point));
    Object.assign(context, { strokeStyle: color, lineWidth: 4, lineJoin: "round" });
    context.setLineDash(dashes);
    context.stroke();
    context.setLineDash([]);
  };

  const draw = () => {
    const number = slider.valueAsNumber;
    const isFinished = number === animation.steps.length;
    const past = animation.steps.slice(0, number + 1);
    const step = past.at(-1);
    const bubbles = animation.bubbles.slice(...step.bubbles);
    const robot = isFinished ? step.leg.at(-1) : step.position;

    context.clearRect(0, 0, canvas.width, canvas.height);
    context.globalAlpha = 0.4;
    context.drawImage(background, 0, 0);
    context.globalAlpha = 1;
    drawUnion(step.frontiers, "#e69f0030", "#e69f00");
    drawUnion(bubbles, "#009e7340", "#009e7370");
    const dot = animation.is_spatial ? 1.2 : 2;
    for (const point of past.flatMap((each) => each.returns)) drawDisc(point, dot, "#1c1c1c");
    drawLine(animation.steps.slice(0, number).flatMap((each) => each.leg), "#0072b2", []);
    if (!isFinished) drawLine([...step.leg, ...step.route], "#1c1c1c", [10, 8]);
    for (const each of past) drawDisc(each.position, 4, "#0072b2");
    drawDisc(animation.goal, 10, "#d55e00", "white");
    drawDisc(robot, Math.max(animation.radius * scale(), 7), "#0072b2", "white");
    element("caption").textContent = isFinished
      ? `After ${number} scans: ${animation.status}`
      : `Scan ${number + 1} of ${animation.steps.length}: ${bubbles.length} bubbles`;
  };

  const pause = () => {
    clearInterval(timer);
    timer = null;
    button.textContent = "Play";
  };

  const play = () => {
    if (slider.value === slider.max) slider.value = 0;
    button.textContent = "Pause";
    draw();
    const advance = () => {
      slider.stepUp();
      draw();
      if (slider.value === slider.max) pause();
    };
    timer = setInterval(advance, Math.min(300, 20000 / animation.steps.length));
  };

  const choose = () => {
    pause();
    animation = animations[chooser.selectedIndex];
    Object.assign(slider, { max: animation.steps.length, value: 0 });
    background.src = animation.map;
  };

  background.addEventListener("load", () => {
    Object.assign(canvas, { width: background.naturalWidth, height: background.naturalHeight });
    draw();
  });
  button.addEventListener("click", () => (timer === null ? play() : pause()));
  slider.addEventListener("input", () => {
    pause();
    draw();
  });
  chooser.addEventListener("change", choose);
  choose();
}
