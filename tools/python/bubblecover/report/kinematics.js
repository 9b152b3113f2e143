// A robot's pose at a time, and its mesh at a pose. A frame is three rows of a 4 x 4 matrix.
const kinematics = (() => {
  const apply = (frame, [x, y, z]) =>
    frame.map((row) => row[0] * x + row[1] * y + row[2] * z + row[3]);

  const times = (a, b) =>
    a.map((row) =>
      [0, 1, 2, 3].map(
        (j) => row[0] * b[0][j] + row[1] * b[1][j] + row[2] * b[2][j] + (j === 3 ? row[3] : 0),
      ),
    );

  function jointMotion({ slides, axis: [x, y, z] }, value) {
    const [angle, shift] = slides ? [0, value] : [value, 0];
    const [c, s, t] = [Math.cos(angle), Math.sin(angle), 1 - Math.cos(angle)];
    return [
      [t * x * x + c, t * x * y - s * z, t * x * z + s * y, shift * x],
      [t * x * y + s * z, t * y * y + c, t * y * z - s * x, shift * y],
      [t * x * z - s * y, t * y * z + s * x, t * z * z + c, shift * z],
    ];
  }

  function linkFrames(robot, pose) {
    const frames = [];
    for (const link of robot.links) {
      const frame = times(link.parent < 0 ? robot.base : frames[link.parent], link.origin);
      const value = link.multiplier * pose[link.joint] + link.offset;
      frames.push(link.joint < 0 ? frame : times(frame, jointMotion(link, value)));
    }
    return frames;
  }

  // De Casteljau's algorithm on the Bezier segment that holds the time.
  function poseAt({ durations, control_points }, time) {
    let segment = 0;
    while (segment < durations.length - 1 && time >= durations[segment]) time -= durations[segment++];
    const u = durations[segment] > 0 ? Math.min(time / durations[segment], 1) : 1;
    let points = control_points[segment];
    const between = (next, i) => next.map((value, k) => (1 - u) * points[i][k] + u * value);
    while (points.length > 1) points = points.slice(1).map(between);
    return points[0];
  }

  function unitSphere(rings) {
    const [sides, vertices, faces] = [2 * rings, [], []];
    for (let ring = 0; ring <= rings; ring++) {
      const [radius, z] = [Math.sin((Math.PI * ring) / rings), -Math.cos((Math.PI * ring) / rings)];
      for (let side = 0; side < sides; side++) {
        const angle = (2 * Math.PI * side) / sides;
        vertices.push([radius * Math.cos(angle), radius * Math.sin(angle), z]);
        const [a, b] = [ring * sides + side, ring * sides + ((side + 1) % sides)];
        if (ring > 0 && ring < rings) faces.push([a, b, b + sides], [b, a, a - sides]);
      }
    }
    return { vertices, faces };
  }

  // `bodies` has spheres, vertices and faces for each link, or null to leave the link out.
  // Gives the faces as plotly takes them, and a function from a pose to the vertices.
  function mesh(robot, bodies) {
    const count = bodies.reduce((sum, body) => sum + (body?.spheres.length ?? 0), 0);
    const unit = unitSphere(count <= 150 ? 6 : count <= 600 ? 4 : 2);
    const [points, faces] = [[], []];
    function add(link, vertices, ownFaces) {
      for (const face of ownFaces) faces.push(face.map((index) => index + points.length));
      for (const vertex of vertices) points.push([link, vertex]);
    }
    bodies.forEach((body, link) => {
      if (!body) return;
      add(link, body.vertices, body.faces);
      for (const sphere of body.spheres) {
        const vertices = unit.vertices.map((v) => v.map((x, k) => sphere[k] + sphere[3] * x));
        add(link, vertices, unit.faces);
      }
    });
    const columns = (rows) => [0, 1, 2].map((k) => rows.map((row) => row[k]));
    const [i, j, k] = columns(faces);
    function at(pose) {
      const frames = linkFrames(robot, pose);
      const [x, y, z] = columns(points.map(([link, vertex]) => apply(frames[link], vertex)));
      return { x, y, z };
    }
    return { faces: { i, j, k }, at };
  }

  return { poseAt, mesh };
})();
