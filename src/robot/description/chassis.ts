import type { RobotModel } from '../models';
import { BEAM_HEIGHT, RAIL_HEIGHT, type Body, type LidarMounting } from './bodies';
import { box, cylinder, link, type Link, type Shape } from './link';
import { runningGearShapes, wheelLinks } from './running-gear';

const PLATE = 0.003;

/** Turns a height above the ground into a z of `base_link`, which is one wheel radius up. */
export function aboveBase(model: RobotModel, height: number): number {
  return height - model.wheelDiameter / 2;
}

export function chassisLinks(model: RobotModel, body: Body, lidar: LidarMounting): Link[] {
  return [
    link('base_link', 'base_footprint', {
      at: [0, 0, model.wheelDiameter / 2],
      shapes: [...hullShapes(model, body), ...runningGearShapes(model, body)],
    }),
    ...wheelLinks(model, body),
    lidarLink(model, body, lidar),
  ];
}

function hullShapes(model: RobotModel, body: Body): Shape[] {
  const { clearance, hullTop, deckTop, colour } = body;
  const width = model.track - body.tyreWidth - 0.002;
  const length = body.front - body.rear - 0.002;
  const middle = (body.front + body.rear) / 2;
  /** A box between two heights above the ground. */
  const slab = (
    paint: Shape['colour'],
    [long, wide]: [number, number],
    [bottom, top]: [number, number],
    [x, y] = [middle, 0],
  ): Shape => box(paint, [long, wide, top - bottom], [x, y, aboveBase(model, (bottom + top) / 2)]);

  const railTop = hullTop + RAIL_HEIGHT;
  const hull = [
    slab(colour, [length, width], [clearance, hullTop]),
    slab('glass', [0.002, 0.026], [hullTop - 0.02, hullTop - 0.012], [body.rear + 0.001, 0]),
  ];
  const rails = [1, -1].map((side) =>
    slab('grey', [length * 0.85, 0.012], [hullTop, railTop], [middle, side * (width / 2 - 0.008)]),
  );
  if (deckTop <= railTop) {
    const bridge: [number, number] = [0.11, width - 0.028];
    return [...hull, ...rails, slab(colour, bridge, [railTop - PLATE, railTop], [0, 0])];
  }
  const computer = slab('aluminium', [0.075, width * 0.7], [hullTop, deckTop - PLATE]);
  const deck = slab(colour, [length * 0.66, width], [deckTop - PLATE, deckTop]);
  return [...hull, ...(model.board === 'waveshare' ? rails : []), computer, deck];
}

function lidarLink(model: RobotModel, body: Body, { x, y, z, yaw }: LidarMounting): Link {
  const housing = [
    box('black', [0.038, 0.038, 0.02], [0, 0, 0.01 - BEAM_HEIGHT]),
    cylinder('rubber', 'z', [0.0175, 0.014], [0, 0, 0.001]),
  ];
  return link('lidar_link', 'base_link', {
    at: [x, y, aboveBase(model, z)],
    yaw,
    shapes: body.hasLidarSeat ? housing : [],
  });
}
