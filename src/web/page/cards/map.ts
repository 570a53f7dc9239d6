import type { GuardState, Robot } from '../link/robot';
import { Card } from '../ui/card';
import { button, readout, readouts } from '../ui/controls';
import { box, html, setText } from '../ui/dom';
import { drawing } from '../ui/drawing';
import { anglesOf, clamp, degrees, fixed } from '../ui/units';
import { Echoes } from './map-echoes';
import { paintMap, type Scene } from './map-painter';

const TRAIL_SPACING = 0.02;
const TRAIL_POINTS = 5000;
/** The view moves on once the robot is this share of it from the centre. */
const ROAMING = 0.3;
const ZOOM = 1.5;
/** The view opens up to the first scan, as far as these many metres from the robot. */
const FIRST_SIGHT = 4.5;

const GUARD_LEVELS = { off: 'unknown', clear: 'fine', slowing: 'warning', holding: 'error' };
const GUARD_REASONS = {
  '': '',
  obstacle: ': obstacle',
  blind: ': cannot see there',
  no_scan: ': no scan',
};

function guardBadge(robot: Robot, onChange: (ring: string | undefined) => void): HTMLElement {
  const badge = html('p', { class: 'guard', role: 'status', hidden: '' });
  robot.guard.watch((guard: GuardState | undefined) => {
    const { state = 'off', reason = '', message = '' } = guard ?? {};
    badge.hidden = state === 'off';
    badge.title = message;
    badge.dataset.level = GUARD_LEVELS[state];
    setText(badge, `Guard ${state}${GUARD_REASONS[reason]}`);
    onChange(reason ? GUARD_LEVELS[state] : undefined);
  });
  return badge;
}

export function mapCard(robot: Robot): HTMLElement {
  const card = new Card('map', 'From above').agesWith(robot.odometry);
  const echoes = new Echoes();
  let isViewChosen = false;
  const scene: Scene = {
    echoes,
    pose: { x: 0, y: 0, yaw: 0 },
    trail: [],
    size: { length: 0.2, width: 0.2 },
    span: 2.4,
    centre: [0, 0],
  };
  const view = drawing('The robot, its trail and what its lidar has seen, from above', (surface) =>
    paintMap(surface, scene),
  );
  const figures = [readout('x'), readout('y'), readout('Heading')] as const;

  function keepInView(): void {
    const { pose, centre, span } = scene;
    const near = (from: number, to: number): number =>
      clamp(from, to - span * ROAMING, to + span * ROAMING);
    scene.centre = [near(centre[0], pose.x), near(centre[1], pose.y)];
    view.redraw();
  }

  function zoom(factor: number): void {
    isViewChosen = true;
    scene.span = clamp(scene.span * factor, 0.7, 42);
    keepInView();
  }

  function showFirstScan(): void {
    const { pose } = scene;
    const extent = (axis: 0 | 1, middle: number): [number, number] => {
      const offsets = echoes.latest.map((point) =>
        clamp(point[axis] - middle, -FIRST_SIGHT, FIRST_SIGHT),
      );
      const [low, high] = [Math.min(-1, ...offsets), Math.max(1, ...offsets)];
      return [middle + (low + high) / 2, high - low];
    };
    const [[x, depth], [y, width]] = [extent(0, pose.x), extent(1, pose.y)];
    scene.centre = [x, y];
    zoom((1.15 * Math.max(depth, width)) / scene.span);
  }

  function clearTrail(): void {
    scene.trail = [];
    echoes.clear();
    scene.centre = [scene.pose.x, scene.pose.y];
    view.redraw();
  }

  async function reset(): Promise<void> {
    if (!(await card.report(robot.bridge.call('odom/reset')))) return;
    scene.pose = { x: 0, y: 0, yaw: 0 };
    clearTrail();
  }

  robot.info.watch((info) => {
    scene.size = info?.size ?? scene.size;
    scene.hasTracks = info?.running_gear === 'tracks';
    echoes.mounting = info?.lidar_mounting ?? echoes.mounting;
  });
  robot.scan.listen((scan) => echoes.addScan(scan));
  robot.scan.staleFor.watch((seconds) => {
    if (seconds > 0) echoes.latest = [];
  });
  robot.odometry.listen(({ header, pose: { pose } }) => {
    const { x, y } = pose.position;
    // A reset or a restart of the driver is not a journey.
    const hasJumpedHome =
      Math.hypot(x, y) < TRAIL_SPACING && Math.hypot(scene.pose.x, scene.pose.y) > 0.25;
    scene.pose = { x, y, yaw: anglesOf(pose.orientation).yaw };
    if (hasJumpedHome) clearTrail();
    echoes.addPose(header.stamp, scene.pose);
    if (!isViewChosen && echoes.latest.length > 0) showFirstScan();
    const [lastX, lastY] = scene.trail.at(-1) ?? [Infinity, Infinity];
    if (Math.hypot(x - lastX, y - lastY) > TRAIL_SPACING) scene.trail.push([x, y]);
    if (scene.trail.length > TRAIL_POINTS) scene.trail.shift();
    figures[0].show(`${fixed(x, 2)} m`);
    figures[1].show(`${fixed(y, 2)} m`);
    figures[2].show(degrees(scene.pose.yaw));
    keepInView();
  });

  const zoomIn = button('+', () => zoom(1 / ZOOM), 'Zoom in');
  const zoomOut = button('−', () => zoom(ZOOM), 'Zoom out');
  const guard = guardBadge(robot, (ring) => (scene.ring = ring));
  view.element.append(guard, box('zoom', zoomIn, zoomOut));
  card.header.append(
    box('tools', button('Clear trail', clearTrail), button('Reset', reset, 'Reset odometry')),
  );
  return card.add(view.element, readouts(...figures));
}
