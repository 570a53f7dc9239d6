import { buzzerCard, lightsCard, oledCard, servosCard } from './cards/accessories';
import { armCard } from './cards/arm';
import { attitudeCard } from './cards/attitude';
import { batteryCard } from './cards/battery';
import { cameraCard } from './cards/camera';
import { driveCard } from './cards/drive';
import { galleryCard } from './cards/gallery';
import { gimbalCard } from './cards/gimbal';
import { healthCard } from './cards/health';
import { mapCard } from './cards/map';
import { speedCard } from './cards/speed';
import { visionCard } from './cards/vision';
import { EmergencyStop } from './drive/emergency-stop';
import { Pilot } from './drive/pilot';
import { Robot, type Feature } from './link/robot';
import { adoptToken } from './link/token';
import { Vision } from './link/vision';
import { masthead, tokenPrompt, troubleBanner } from './masthead';
import { box, html } from './ui/dom';

adoptToken();
// A new link pasted over the old one changes only the fragment, which loads nothing.
addEventListener('hashchange', adoptToken);

const robot = new Robot();
const pilot = new Pilot(robot);
const stop = new EmergencyStop(robot, pilot);
const vision = new Vision(robot.bridge);
const gallery = galleryCard(robot);

function whereFitted(feature: Feature, createCard: (robot: Robot) => HTMLElement): HTMLElement {
  const card = createCard(robot);
  robot.info.watch((info) => (card.hidden = !info?.features.includes(feature)));
  return card;
}

document.body.append(
  html('header', {}, masthead(robot, stop.button), stop.banner, troubleBanner(robot)),
  tokenPrompt(robot),
  html(
    'main',
    {},
    box('views', cameraCard(robot, vision, gallery.refresh), mapCard(robot)),
    driveCard(robot, pilot, stop.press),
    box('media', visionCard(vision), gallery.element),
    speedCard(robot),
    box('status', batteryCard(robot), whereFitted('imu', attitudeCard), healthCard(robot)),
    box(
      'fittings',
      whereFitted('arm', armCard),
      whereFitted('gimbal', gimbalCard),
      whereFitted('lights', lightsCard),
      whereFitted('servos', servosCard),
      whereFitted('buzzer', buzzerCard),
      whereFitted('oled', oledCard),
    ),
  ),
);
