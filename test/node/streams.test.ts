// A stream's lost messages are sent again later than others', which only a later message makes up for.
import { createRig } from './rig';

test('the streams are the topics that repeat while the robot drives', async () => {
  const rig = await createRig();
  const { advertised } = rig.graph;
  const before = new Map([...advertised.keys()].map((name) => [name, rig.graph.all(name).length]));
  await rig.drive(0.3, 0.2, 3);
  const rate = (name: string) => (rig.graph.all(name).length - before.get(name)!) / 3;
  const names = [...advertised.keys()].sort();
  const streams = names.filter((name) => advertised.get(name)!.qos?.stream);
  expect(streams).toContain('odom');
  expect(streams).toEqual(names.filter((name) => rate(name) > 0.5));
});
