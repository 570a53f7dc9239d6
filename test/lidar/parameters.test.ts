import { ParameterStore } from '../../src/config/store';
import { LIDAR_PARAMETERS, lidarViewOf } from '../../src/config/table/lidar';
import { fromMessage, toMessage } from '../../src/graph/parameter-messages';
import { MODELS } from '../../src/robot/models';

test.each([[{}], [{ 'lidar.blanked': [1, 2.5], 'lidar.mounting.x': 0 }]])(
  'a dump of %j loads back as the same view',
  (values) => {
    const store = new ParameterStore(LIDAR_PARAMETERS, values);
    const dump = store
      .entries()
      .map((entry) => [entry.name, fromMessage(toMessage(entry))] as const);
    expect(store.update(dump)).toBeUndefined();
    const loaded = new ParameterStore(LIDAR_PARAMETERS, Object.fromEntries(dump));
    expect(lidarViewOf(loaded, MODELS.ugv_rover)).toEqual(lidarViewOf(store, MODELS.ugv_rover));
  },
);

test("a file's .nan leaves the model's figure, and its 0 does not", () => {
  const given: any = { 'lidar.mounting.yaw': '.nan', 'lidar.mounting.x': '0' };
  const { mounting } = lidarViewOf(new ParameterStore(LIDAR_PARAMETERS, given), MODELS.ugv_rover);
  expect(mounting).toMatchObject({ x: 0, yaw: Math.PI / 2 });
});
