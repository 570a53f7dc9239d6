// Random drives of the guarded robot, judged by the simulator's walls.
import { isBlanked } from '../../src/robot/lidar-view';
import { MODEL_NAMES, MODELS } from '../../src/robot/models';
import { Random } from '../../src/sim/random';
import { rectangle, ROOM_WALLS, Walls } from '../../src/sim/room';
import { createRoomRig, type RoomRig } from './room-rig';

export const DRIVES_PER_ROOM = 10;
const DRIVEN_MODELS = MODEL_NAMES.filter((name) => MODELS[name].board === 'waveshare');
const WAYS_OUT = [
  [-0.1, 0],
  [0.1, 0],
  [0, 1],
  [0, -1],
  [-0.1, 0.7],
  [-0.1, -0.7],
  [0.1, 0.7],
  [0.1, -0.7],
];

export interface Tally {
  drives: number;
  metres: number;
  /** The drives that reached 90 % of the model's top speed. */
  fast: number;
  /** The drives in which the guard held the robot. */
  held: number;
  /** The rest name the room's seed and the drive. */
  touchedInSight: string[];
  touchedUnseen: string[];
  /** No way out was allowed at the drive's end. */
  trapped: string[];
}

/** A room of 2 to 5 m a side at any angle, with boxes and table legs, and the start left free. */
function randomRoom(random: Random): Walls {
  const within = (low: number, high: number) => low + (high - low) * random.uniform();
  const turned = (corners, [atX, atY] = [0, 0]) => {
    const yaw = within(0, Math.PI);
    const [c, s] = [Math.cos(yaw), Math.sin(yaw)];
    return corners.map(([x, y]) => [atX + x * c - y * s, atY + x * s + y * c]);
  };
  const side = () => within(1, 2.5);
  const outlines = [turned(rectangle([-side(), -side()], [side(), side()]))];
  for (const size of [0.02, 0.02, within(0.1, 0.3), within(0.1, 0.3)]) {
    const [range, bearing] = [within(0.75, 1.8), within(0, 2 * Math.PI)];
    const centre: [number, number] = [range * Math.cos(bearing), range * Math.sin(bearing)];
    outlines.push(turned(rectangle([-size, -size], [size, size]), centre));
  }
  return new Walls(outlines);
}

/** Half of all commands ask for the top speed. */
function randomCommand(random: Random, { topSpeed, topTurnRate }): [number, number] {
  const speed = topSpeed * Math.min(1, 2 * random.uniform());
  const turn = topTurnRate * (2 * random.uniform() - 1);
  const choices: [number, number][] = [
    [speed, 0],
    [topSpeed, 0],
    [speed, turn / 6],
    [speed, turn / 2],
    [speed, turn],
    [0, turn],
    [-speed, 0],
    [-speed, turn / 3],
  ];
  return choices[random.below(choices.length)];
}

async function hasWayOut(rig: RoomRig): Promise<boolean> {
  await rig.drive(0, 0, 0.5);
  for (const [linear, angular] of WAYS_OUT) {
    await rig.drive(linear, angular, 0.15);
    if (rig.node.guard.holding === undefined) return true;
  }
  return false;
}

async function driveInRoom(seed: number, tally: Tally, guarded: boolean): Promise<void> {
  const random = new Random(seed);
  const name = DRIVEN_MODELS[seed % DRIVEN_MODELS.length];
  const model = MODELS[name];
  const rig = await createRoomRig({
    model: name,
    seed,
    settle: 0.8,
    walls: random.below(4) === 0 ? ROOM_WALLS : randomRoom(random),
    board: { physics: { trackMultiplier: 1.3 + 1.5 * random.uniform() } },
    parameters: {
      'guard.enabled': guarded,
      'simulator.lidar': random.below(2) ? 'ld06' : 'd500',
      'wheels.follow_gyro': random.below(2) === 0,
      'wheels.compensate_skid': random.below(2) === 0,
    },
  });
  rig.graph.listening = false;
  const { mounting } = rig.view;
  const isInSight = ([x, y]) =>
    !isBlanked(rig.view, Math.atan2(y - mounting.y, x - mounting.x) - mounting.yaw);

  for (let drive = 0; drive < DRIVES_PER_ROOM; drive++) {
    let [fastest, held] = [0, false];
    for (let leg = 0; leg < 3; leg++) {
      const command = randomCommand(random, model);
      for (let steps = 4 + random.below(30); steps > 0; steps--) {
        await rig.drive(...command, 0.05);
        const speed = Math.abs(rig.board.truth.velocity.linear);
        fastest = Math.max(fastest, speed);
        tally.metres += speed * 0.05;
        held ||= rig.node.guard.holding !== undefined;
      }
    }
    const label = `${name}, room ${seed}, drive ${drive}`;
    if (rig.node.guard.holding && !(await hasWayOut(rig))) tally.trapped.push(label);
    const contacts = rig.contacts.splice(0);
    if (contacts.some(isInSight)) tally.touchedInSight.push(label);
    else if (contacts.length > 0) tally.touchedUnseen.push(label);
    // A robot that stands touches nothing, and proves nothing.
    if (guarded && rig.node.driving.emergencyStopped) throw new Error(`Stopped for good: ${label}`);
    tally.drives++;
    tally.fast += Number(fastest > 0.9 * model.topSpeed);
    tally.held += Number(held);
    rig.cable.writes.length = 0;
  }
}

export async function driveAtRandom(drives: number, { guarded = true, firstSeed = 0 } = {}) {
  const tally: Tally = {
    ...{ drives: 0, metres: 0, fast: 0, held: 0 },
    ...{ touchedInSight: [], touchedUnseen: [], trapped: [] },
  };
  for (let seed = firstSeed; tally.drives < drives; seed++) await driveInRoom(seed, tally, guarded);
  return tally;
}
