import type { Robot } from '../link/robot';
import { Card } from '../ui/card';
import { button, readout } from '../ui/controls';
import { box, svg } from '../ui/dom';
import { anglesOf, DEGREE, degrees } from '../ui/units';

export function attitudeCard(robot: Robot): HTMLElement {
  const card = new Card('attitude', 'Attitude').agesWith(robot.imu);
  const wheel = { class: 'wheel', y: -1, height: 14 };
  const roll = dial('Roll', [
    svg('rect', { x: -13, y: -9, width: 26, height: 15, rx: 3 }),
    ...[-22, 15].map((x) => svg('rect', { ...wheel, x, width: 7, rx: 2 })),
  ]);
  const runningGear = svg('g');
  const pitch = dial('Pitch', [svg('path', { d: 'M-21 5V-9H11L23 -1V5Z' }), runningGear]);
  robot.info.watch((info) => {
    const parts =
      info?.running_gear === 'tracks'
        ? [
            svg('rect', { ...wheel, x: -22, width: 45, rx: 7 }),
            ...[-15, 0.5, 16].map((cx) => svg('circle', { class: 'roller', cx, cy: 6, r: 3.5 })),
          ]
        : [-19, 6].map((x) => svg('rect', { ...wheel, x, width: 14, rx: 7 }));
    runningGear.replaceChildren(...parts);
  });

  robot.imu.listen(({ orientation, orientation_covariance }) => {
    const isMeasured = orientation_covariance[0] !== -1;
    const angles = isMeasured ? anglesOf(orientation) : { roll: NaN, pitch: NaN };
    roll.show(angles.roll);
    pitch.show(angles.pitch);
  });
  const calibrate = (): unknown => card.report(robot.bridge.call('imu/calibrate'));
  card.header.append(box('tools', button('Calibrate', calibrate)));
  return card.add(box('dials', roll.element, pitch.element));
}

/** Seen from behind and from the right, REP-103's roll and pitch both turn clockwise. */
function dial(label: string, shapes: Node[]): { element: Node; show(radians: number): void } {
  const figure = readout(label);
  const body = svg('g', {}, ...shapes);
  const face = [svg('circle', { r: 31 }), svg('path', { class: 'level', d: 'M-27 14H27' })];
  return {
    element: box('dial', svg('svg', { viewBox: '-32 -32 64 64' }, ...face, body), figure.element),
    show(radians) {
      body.setAttribute('transform', `rotate(${radians / DEGREE || 0})`);
      figure.show(degrees(radians));
    },
  };
}
