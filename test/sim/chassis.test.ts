import { Chassis, type ChassisPhysics } from '../../src/sim/physics/chassis';

function driven(left: number, right: number, physics: Partial<ChassisPhysics> = {}) {
  const plain = { track: 0.2, trackMultiplier: 2, topSpeed: 1, deadBand: 0, motorLag: 0.08 };
  const chassis = new Chassis({ ...plain, ...physics });
  Object.assign(chassis.duty, { left, right });
  return chassis;
}

test('a blocked side stands, and the robot swings round it', () => {
  const chassis = driven(0.4, 0.4);
  chassis.blocked.left = true;
  chassis.advance(2);
  expect(chassis.travel.left).toBe(0);
  expect(chassis.velocity.angular).toBeCloseTo(1);
});

test('lifted wheels turn under a body that stays', () => {
  const chassis = driven(0.2, 0.4);
  chassis.lifted = true;
  chassis.advance(2);
  expect(chassis.speed.right).toBeCloseTo(0.4);
  expect(chassis.pose).toEqual({ x: 0, y: 0, yaw: 0 });
  expect(chassis.motion).toMatchObject({ speed: 0, acceleration: 0, attitudeRate: { yaw: 0 } });
});

test('a nudge rolls the treads and the body, and ends', () => {
  const chassis = driven(0, 0);
  chassis.nudge(-0.04);
  chassis.advance(0.1);
  expect(chassis.speed.left).toBeCloseTo(-0.2);
  chassis.advance(1);
  expect(chassis.pose.x).toBeCloseTo(-0.04, 6);
  expect(chassis.travel.right).toBeCloseTo(-0.04, 6);
  expect(chassis.standing).toBe(true);
});

test('a wall stalls the wheels, and lets the robot back away', () => {
  const chassis = driven(0.5, 0.5);
  chassis.obstructed = ({ x }) => x > 0.3;
  chassis.advance(2);
  expect(chassis.pose.x).toBeGreaterThan(0.29);
  expect(chassis.travel.left).toBeLessThanOrEqual(0.3);
  expect([chassis.speed.left, chassis.load]).toEqual([0, 0.5]);
  Object.assign(chassis.duty, { left: -0.5, right: -0.5 });
  chassis.advance(1);
  expect(chassis.pose.x).toBeLessThan(0);
});

test('unequal motors veer, by less on a floor that skids more', () => {
  const chassis = driven(0.5, 0.5, {
    motorStrength: { left: 0.95, right: 1.05 },
    floor: ({ x }) => (x < 1 ? 1.25 : 2.5),
  });
  chassis.advance(1.5);
  expect(chassis.velocity.angular).toBeCloseTo(0.2);
  chassis.advance(1.5);
  expect(chassis.velocity.angular).toBeCloseTo(0.1);
});
