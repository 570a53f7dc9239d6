// Habits of Cyclone DDS that Fast DDS misreads, played datagram by datagram.
import fc from 'fast-check';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import { Participant } from '../../src/graph/dds/participant';
import { useCleanup } from '../support/cleanup';
import { useDomain } from '../support/domain';
import { until } from '../support/until';

const domain = useDomain();
const later = useCleanup();

const hex = (text: string) => Buffer.from(text.replaceAll(' ', ''), 'hex');
const words = (...values: number[]) => Buffer.from(new Uint32Array(values).buffer);
/** Submessages and parameters alike begin with two bytes and a length. */
function framed(first: number, second: number, ...parts: Buffer[]) {
  const body = Buffer.concat(parts);
  return Buffer.concat([Buffer.of(first, second, body.length, body.length >> 8), body]);
}
const parameter = (id: number, ...parts: Buffer[]) => framed(id, 0, ...parts);
const list = (...parameters: Buffer[]) => Buffer.concat([...parameters, parameter(1)]);
const payload = (...parameters: Buffer[]) => Buffer.concat([hex('00030000'), list(...parameters)]);
const data = (flags: number, entities: Buffer, number: number, ...parts: Buffer[]) =>
  framed(0x15, flags, hex('0000 1000'), entities, words(0, number), ...parts);

const PREFIX = hex('0110 aaaaaaaa bbbbbbbb cccc');
const HEADER = Buffer.concat([Buffer.from('RTPS'), hex('0201 0110'), PREFIX]);
/** The built-in reader and writer of each kind of announcement. */
const [PARTICIPANTS, WRITERS] = [hex('000100c7 000100c2'), hex('000003c7 000003c2')];
const [ACKNACK, HEARTBEAT] = [0x06, 0x07];
const WRITER_GUID = parameter(0x5a, PREFIX, hex('00000103'));
const NEW_WRITER = data(
  0x05,
  WRITERS,
  1,
  payload(
    WRITER_GUID,
    parameter(0x05, words(4), Buffer.from('rt/\0')),
    parameter(0x07, words(4), Buffer.from('Abc\0')),
  ),
);
/** Disposed and unregistered, with a key and no hash of it. */
const GOODBYE = data(
  0x0b,
  WRITERS,
  2,
  list(parameter(0x71, hex('00000003'))),
  payload(WRITER_GUID),
);
const FIRST_ACKNACK = framed(ACKNACK, 0x01, WRITERS, words(0, 1, 0, 0));

/** The last of the ports that are called on loopback. */
const peerPort = () => 7410 + 250 * domain.id + 2 * 31;
const LOCATOR_START = hex('3200 1800 01000000');

function announcement(port: number) {
  const locator = Buffer.concat([words(1, port, 0, 0, 0), hex('7f000001')]);
  const myself = payload(
    parameter(0x50, PREFIX, hex('000001c1')),
    parameter(0x58, words(0x3f)),
    parameter(0x02, words(3600, 0)),
    parameter(0x31, locator),
    parameter(0x32, locator),
  );
  return data(0x05, PARTICIPANTS, 1, myself);
}

/** A participant, and a peer of it that says only what the test sends. */
async function meet() {
  const port = peerPort();
  const socket = later(createSocket('udp4').bind(port, '127.0.0.1'));
  const heard: Buffer[] = [];
  socket.on('message', (datagram) => heard.push(datagram));
  await once(socket, 'listening');
  const participant = later(new Participant(domain.id, { range: 'LOCALHOST', peers: [] }));
  const hello = await until('its hello', () => heard.find((each) => each.includes(LOCATOR_START)));
  const itsPort = hello.readUInt32LE(hello.indexOf(LOCATOR_START) + LOCATOR_START.length);
  const send = (...parts: Buffer[]) => socket.send([HEADER, ...parts], itsPort, '127.0.0.1');
  const isGreeted = () => heard.some((each) => each.includes(WRITERS));
  await until('its greeting', () => (send(announcement(port)), isGreeted()));
  return { participant, heard, send };
}

/** On a thread of its own, since ours is busy creating the participant. It answers each one once. */
const QUICK_PEER = `
  const { parentPort, workerData: { port, locatorStart, answer, greeting } } = require('node:worker_threads');
  const socket = require('node:dgram').createSocket('udp4').bind(port, '127.0.0.1', () => parentPort.postMessage(''));
  const answered = new Set();
  socket.on('message', (datagram) => {
    const sender = datagram.toString('hex', 8, 20);
    const at = datagram.indexOf(locatorStart);
    if (datagram.includes(greeting)) parentPort.postMessage(sender);
    if (at < 0 || answered.has(sender)) return;
    answered.add(sender);
    socket.send(answer, datagram.readUInt32LE(at + locatorStart.length), '127.0.0.1');
  });`;

test('an answer that comes while the participant is being created is not lost', async () => {
  const port = peerPort();
  const answer = Buffer.concat([HEADER, announcement(port)]);
  const workerData = { port, answer, locatorStart: LOCATOR_START, greeting: WRITERS };
  const peer = new Worker(QUICK_PEER, { eval: true, workerData });
  later({ close: () => peer.terminate() });
  await once(peer, 'message');
  const greeted = new Set<string>();
  peer.on('message', (sender) => greeted.add(sender));
  for (let count = 1; count <= 20; count++) {
    const participant = later(new Participant(domain.id, { range: 'LOCALHOST', peers: [] }));
    await until(`the greeting of participant ${count}`, () => greeted.size === count, 10);
    participant.close();
  }
});

test('a writer that says goodbye without a key hash is missed at once', async () => {
  const { participant, send } = await meet();
  send(NEW_WRITER);
  await until('the writer', () => participant.remoteWriters.size === 1);
  send(GOODBYE);
  expect(await until('its going', () => participant.remoteWriters.size === 0)).toBe(true);
});

test("a new reader's plea for a heartbeat is answered before anything that follows it", async () => {
  const { heard, send } = await meet();
  const find = (kind: number, entities: Buffer) =>
    heard.findIndex((each) => {
      const at = each.indexOf(entities);
      return at > 0 && each[at - 4] === kind;
    });
  await until('the heartbeat that Cyclone drops', () => find(HEARTBEAT, WRITERS) >= 0);
  heard.length = 0;
  // It answers our heartbeat by asking for the sample, which marks the place.
  send(FIRST_ACKNACK, framed(HEARTBEAT, 0x01, WRITERS, words(0, 1, 0, 1, 1)));
  const asking = Buffer.concat([WRITERS, words(0, 1, 1)]);
  await until('its question', () => find(ACKNACK, asking) >= 0);
  expect(find(HEARTBEAT, WRITERS)).toBeGreaterThanOrEqual(0);
  expect(find(HEARTBEAT, WRITERS)).toBeLessThanOrEqual(find(ACKNACK, asking));
});

test('submessages that are cut short, or give a false size, do no harm', async () => {
  const { participant, send } = await meet();
  const damage = fc.tuple(fc.constantFrom(FIRST_ACKNACK, GOODBYE), fc.nat(20), fc.nat(255));
  for (const [whole, kept, byte] of fc.sample(damage, { seed: 13, numRuns: 50 })) {
    const size = byte % 2 ? kept : byte;
    send(Buffer.of(whole[0], whole[1], size, 0), whole.subarray(4, 4 + Math.min(kept, 19)));
  }
  send(framed(ACKNACK, 0x01, WRITERS, words(0, 1, 0xffffffff, 0)));
  expect(await until('the writer', () => (send(NEW_WRITER), participant.remoteWriters.size))).toBe(
    1,
  );
});
