import { createRig, twist, TWIST, type Rig } from './rig';

function sendLate(rig: Rig, speed: number) {
  const { handler } = rig.graph.subscriptions.get('cmd_vel') as any;
  handler(twist(speed), true);
}

test('a late command moves nothing, and is reported', async () => {
  const rig = await createRig();
  sendLate(rig, 0.3);
  await rig.run(2);
  expect(rig.board.truth.pose.x).toBe(0);
  expect(rig.logged(/cmd_vel came late, and was not obeyed/)).toHaveLength(1);
});

test('a late stop is obeyed', async () => {
  const rig = await createRig();
  rig.graph.send('cmd_vel', TWIST, twist(0.3));
  await rig.run(0.2);
  expect(rig.board.truth.wheelGoals.left).toBeGreaterThan(0);
  sendLate(rig, 0);
  await rig.run(0.1);
  expect(rig.board.truth.wheelGoals.left).toBe(0);
});
