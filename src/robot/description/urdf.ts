import {
  anglesOf,
  COLOURS,
  ORIGIN,
  type Description,
  type Geometry,
  type Link,
  type Motion,
  type Placement,
  type Shape,
} from './link';

/** URDF demands these of a joint with a range. They are a bus servo's nominal N·m and rad/s. */
export const SERVO = { effort: 2.9, velocity: 4.7 };

type Attributes = Record<string, string | number | readonly number[]>;

export function toUrdf({ name, root, links }: Description): string {
  const colours = new Set(links.flatMap(({ shapes }) => shapes.map(({ colour }) => colour)));
  const materials = [...colours].flatMap((colour) =>
    element('material', { name: colour }, element('color', { rgba: [...COLOURS[colour], 1] })),
  );
  const robot = element('robot', { name }, [
    ...materials,
    ...element('link', { name: root }),
    ...links.flatMap((link) => [...jointElement(link), ...linkElement(link)]),
  ]);
  return ['<?xml version="1.0"?>', ...robot, ''].join('\n');
}

function linkElement({ name, shapes }: Link): string[] {
  const visuals = shapes.flatMap((shape) =>
    element('visual', {}, [...solid(shape), ...element('material', { name: shape.colour })]),
  );
  const collisions = shapes.flatMap((shape) => element('collision', {}, solid(shape)));
  return element('link', { name }, [...visuals, ...collisions]);
}

function solid(shape: Shape): string[] {
  return [...originElement(shape), ...element('geometry', {}, geometryElement(shape.geometry))];
}

function geometryElement({ kind, ...dimensions }: Geometry): string[] {
  return element(kind, dimensions);
}

function jointElement(link: Link): string[] {
  return element('joint', { name: link.joint, type: jointType(link.motion) }, [
    ...element('parent', { link: link.parent }),
    ...element('child', { link: link.name }),
    ...originElement(link),
    ...(link.motion ? motionElements(link.motion) : []),
  ]);
}

function jointType(motion: Motion | undefined): string {
  if (!motion) return 'fixed';
  return motion.range ? 'revolute' : 'continuous';
}

function motionElements({ axis, range }: Motion): string[] {
  const limit = range ? element('limit', { lower: range.min, upper: range.max, ...SERVO }) : [];
  return [...element('axis', { xyz: axis }), ...limit];
}

function originElement(placement: Placement): string[] {
  const { roll, pitch, yaw } = anglesOf(placement);
  return element('origin', { xyz: placement.at ?? ORIGIN, rpy: [roll, pitch, yaw] });
}

/** The lines of one XML element. Names need no escaping: `frame_prefix` admits no such character. */
function element(tag: string, attributes: Attributes, children: string[] = []): string[] {
  const pairs = Object.entries(attributes).map(([key, value]) => ` ${key}="${format(value)}"`);
  const opening = `<${tag}${pairs.join('')}`;
  if (children.length === 0) return [`${opening}/>`];
  return [`${opening}>`, ...children.map((line) => `  ${line}`), `</${tag}>`];
}

function format(value: Attributes[string]): string {
  if (typeof value === 'string') return value;
  return typeof value === 'number' ? String(Number(value.toFixed(9))) : value.map(format).join(' ');
}
