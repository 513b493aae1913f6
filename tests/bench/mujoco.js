// Runs one of the benchmark's cases in MuJoCo: node --no-liftoff mujoco.js JOB.json
// The job gives the scene, with y up. Each case below has the fastest settings that were found to do that job.
// Prints the milliseconds that each frame took, and where the flex nodes were after it.
import {readFileSync} from 'node:fs';
import loadMujoco from '@mujoco/mujoco';

const mujoco = await loadMujoco();
const job = JSON.parse(readFileSync(process.argv[2], 'utf8'));
const list = (values) => values.flat().join(' ');

function flex({points, triangles, mass, young, poisson}, name, attributes, contact, more = '') {
  return `<flexcomp name="${name}" type="direct" dim="2" point="${list(points)}" element="${list(triangles)}"
      mass="${mass}" ${attributes}>
    <elasticity young="${young}" poisson="${poisson}" damping="${job.damping}"/>
    <contact selfcollide="none" ${contact}/>${more}
  </flexcomp>`;
}

function placed(attributes, contact) {
  const planes = job.planes.map(({point, normal}) =>
    `<geom type="plane" size="0 0 1" pos="${list(point)}" zaxis="${list(normal)}" ${contact}/>`);
  const bodies = job.poses.map(({position, quaternion}, index) =>
    `<body name="place${index}" pos="${list(position)}" quat="${list(quaternion)}">${flex(job.body, `body${index}`, attributes, contact)}</body>`);
  return [...planes, ...bodies].join('\n');
}

function beam() {
  const cells = 6;
  const nodesAcross = 9;
  const pins = `<pin id="${list([...Array(nodesAcross).keys()])}"/>`;
  return {
    steps: 1,
    options: 'integrator="discrete" solver="Newton"',
    world: flex(job.body, 'beam', `dof="quadratic" cellcount="${cells} 1 1" radius="0"`, 'contype="0" conaffinity="0"', pins),
    // flexcomp shares the pinned nodes' mass among the free ones. Simpson's rule gives each its own.
    adjust(model) {
      const share = (index, last) => (index % 2 === 1 ? 4 : index === 0 || index === last ? 1 : 2) / (3 * last);
      for (let node = nodesAcross; node < model.nflexnode; ++node) {
        model.body_mass[model.flex_nodebodyid[node]] = job.body.mass * share(Math.floor(node / nodesAcross), 2 * cells) *
            share(Math.floor(node / 3) % 3, 2) * share(node % 3, 2);
      }
    },
  };
}

// At longer steps the bodies pass through each other, and a deeper pile needs stiffer contacts.
function pile() {
  const deep = job.poses.length > 10;
  const contact = deep ? 'solref="0.005 1" solimp="0.95 0.99 0.001"' : 'solref="0.01 1"';
  return {
    steps: deep ? 4 : 2,
    options: 'integrator="discrete" solver="CG" iterations="20" tolerance="1e-4"',
    world: placed(`dof="trilinear" radius="${job.radius}"`, `${contact} friction="${job.friction}"`),
  };
}

// The implicit integrator damps the bounce away.
function ball() {
  return {
    steps: 32,
    options: 'integrator="Euler" solver="CG" iterations="20" tolerance="1e-4"',
    world: placed(`dof="trilinear" cellcount="2 2 2" radius="${job.radius}"`, `solref="-1e6 0" friction="${job.friction}"`),
  };
}

const {steps, options, world, adjust} = {beam, pile, ball}[job.name]();
const model = mujoco.MjModel.from_xml_string(`<mujoco>
  <size memory="500M"/>
  <option timestep="${job.frameSeconds / steps}" gravity="${list(job.gravity)}" ${options}/>
  <worldbody>${world}</worldbody>
</mujoco>`);
const data = new mujoco.MjData(model);
adjust?.(model);
mujoco.mj_setConst(model, data);

// A pinned node lies at an offset in a body that does not turn, and any other at the origin of a body of its own.
function nodes() {
  mujoco.mj_kinematics(model, data);
  const {xpos} = data;
  const offsets = model.flex_node;
  return Array.from(model.flex_nodebodyid, (body, node) => [0, 1, 2].map((axis) => xpos[3 * body + axis] + offsets[3 * node + axis]));
}

const result = {version: mujoco.mj_versionString(), runs: []};
for (let run = 0; run < job.runs; ++run) {
  mujoco.mj_resetData(model, data);
  result.nodes = [nodes()];
  const milliseconds = [];
  for (let frame = 0; frame < job.frames; ++frame) {
    const start = performance.now();
    for (let step = 0; step < steps; ++step) mujoco.mj_step(model, data);
    milliseconds.push(performance.now() - start);
    result.nodes.push(nodes());
  }
  result.runs.push(milliseconds);
}
// MuJoCo starts again from the beginning when it diverges.
if (data.time < (job.frames - 0.5) * job.frameSeconds) throw new Error('MuJoCo diverged');
console.log(JSON.stringify(result));
