import { FITTED_SERVOS } from '../catalogue';
import { FULL_TORQUE } from '../servo';
import type { Arm } from './arm';
import { limitTorque, tuneGains } from './arm-commands';
import { playBootMission, type BootMissionParts } from './boot-mission';
import type { Core, Routine } from './core';
import { MAC } from './esp-now';
import { printBiases } from './inertial';
import type { ServoBus } from './servo-bus';
import type { Wifi } from './wifi';

interface BootParts extends BootMissionParts {
  arm: Arm;
  bus: ServoBus;
  wifi: Wifi;
}

/** From power-on to the first pass of the loop. Input waits in the receive buffer meanwhile. */
export function* boot(firmware: BootParts): Routine {
  const { core, bus, arm, wifi, screen } = firmware;
  // Most stages are announced on the OLED first, which takes a redraw.
  const stage = (...lines: string[]): void => {
    core.spend(0.013);
    core.info(...lines);
  };
  yield* runRom(core);
  yield* startImu(core);
  stage('Initialize LittleFS for Flash files ctrl.', 'LittleFS mount succeed.');
  stage('Initialize the pins used for 12V-switch ctrl.');
  stage('Power up the servos.');
  yield* core.delay(0.5);
  stage('ServoCtrl init UART2TTL...', 'ServoCtrl init succeed.');
  stage('Bus servos status check...');
  yield;
  arm.check();
  core.info('All bus servos status checked.');
  core.spend(0.013);
  tuneGains(bus, FITTED_SERVOS.arm);
  yield;
  yield* arm.home();
  stage('Reset joint torque to ST_TORQUE_MAX.');
  for (const id of FITTED_SERVOS.arm) limitTorque(bus, id, FULL_TORQUE);
  stage('WiFi init.');
  yield;
  yield* wifi.start();
  stage('http & web init.', 'Server Starts.');
  stage('ESP-NOW init.');
  if (core.family === 'ros') {
    stage('IMU Calibrating');
    printBiases(core);
  }
  stage('UGV started.', MAC);
  screen.status.splice(2, 2, `MAC:${MAC}`, 'UGV started');
  core.spend(0.013);
  stage('Application initialization settings.');
  yield;
  yield* playBootMission(firmware);
}

function* runRom(core: Core): Routine {
  const { build, uart } = core.hardware;
  if (build.physics.romTime === 0) return;
  core.print('ets Jul 29 2019 12:21:46', '');
  core.print('rst:0x1 (POWERON_RESET),boot:0x13 (SPI_FAST_FLASH_BOOT)');
  uart.listening = false;
  yield* core.delay(build.physics.romTime);
  uart.listening = true;
}

function* startImu(core: Core): Routine {
  if (core.family === 'ros') {
    core.print('Initialization of the sensor returned: All is well.');
    core.print('Device connected!', 'DMP enabled!');
    yield* core.delay(1.225);
    return;
  }
  yield* core.delay(1.225);
  core.write('Qmi8658Register_WhoAmI = 0x5\n');
  core.write('qmi8658_on_demand_cali start\n');
  yield* core.delay(2.31);
  core.write('qmi8658_on_demand_cali done\n');
  core.print("Position your ICM20948 flat and don't move it - calibrating...");
  yield* core.delay(1.665);
}
