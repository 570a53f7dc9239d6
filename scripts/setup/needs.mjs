// What the system must have. Each need says how to tell that it is met, which is quicker than
// asking dpkg and also accepts a program that came from elsewhere.
import { existsSync, readdirSync } from 'node:fs';
import { isOffered } from './apt.mjs';
import { findFastDds } from './fast-dds.mjs';
import { findProgram } from './shell.mjs';

function program(name, apt, why) {
  return { apt, why, isMet: () => findProgram(name) !== undefined };
}

function gstreamerPlugin(name, apt) {
  const folders = () => ['', ...readdirSync('/usr/lib')].map((arch) => `/usr/lib/${arch}`);
  const isMet = () => folders().some((lib) => existsSync(`${lib}/gstreamer-1.0/libgst${name}.so`));
  return { apt, why: 'the camera and sound nodes', isMet };
}

const COMPILER = program('g++', 'g++', 'compiles the native addons');

const FAST_DDS = {
  why: 'Fast DDS, on which the driver is a ROS 2 node without a ROS install',
  otherwise:
    'Source a ROS 2 of Humble or later, which needs none, or build Fast DDS 2.9 or later into /usr/local.',
  isMet: () => findFastDds() !== undefined,
  // Renamed with version 3, in Debian 13.
  get apt() {
    return isOffered('libfastdds-dev') ? 'libfastdds-dev' : 'libfastrtps-dev';
  },
};

export const EMBEDDED_NEEDS = [COMPILER, FAST_DDS];

export const NODE_GYP_NEEDS = [
  COMPILER,
  program('make', 'make', 'node-gyp builds rclnodejs and i2c-bus with it'),
  program('python3', 'python3', 'node-gyp is written in it'),
];

export const MEDIA_NEEDS = [
  program('gst-launch-1.0', 'gstreamer1.0-tools', 'the camera and sound nodes'),
  gstreamerPlugin('videotestsrc', 'gstreamer1.0-plugins-base'),
  gstreamerPlugin('jpeg', 'gstreamer1.0-plugins-good'),
  program('espeak-ng', 'espeak-ng', 'speaks for the sound node'),
  program('aplay', 'alsa-utils', 'plays for the sound node'),
];

// Ubuntu's chromium-browser package only fetches a snap, which fails in a container.
const BROWSER = {
  apt: 'chromium',
  why: 'tests the dashboard in a real browser',
  optional: true,
  otherwise:
    'Those tests are skipped until Chrome is there, or `sudo snap install chromium` has run.',
  isMet: () => ['chromium', 'chromium-browser', 'google-chrome'].some((name) => findProgram(name)),
};

export const TEST_NEEDS = [
  ...EMBEDDED_NEEDS,
  ...NODE_GYP_NEEDS,
  ...MEDIA_NEEDS,
  BROWSER,
  program('check_urdf', 'liburdfdom-tools', 'checks the robot descriptions'),
  program('ip', 'iproute2', 'makes network namespaces for the tests that cross a network'),
  program('socat', 'socat', 'makes pseudo-terminals for the serial tests'),
  program('systemd-analyze', 'systemd', 'verifies the service unit'),
  program('udevadm', 'udev', 'verifies the udev rule'),
  program('git', 'git', 'tests the install from a git URL'),
];

export function areMet(needs) {
  return needs.every((need) => need.isMet());
}
