// JavaScript, since Jest's configuration asks too.
const { existsSync, readdirSync } = require('node:fs');

exports.IS_SOURCED = Boolean(process.env.AMENT_PREFIX_PATH && process.env.ROS_DISTRO);

exports.NEWEST_INSTALLED = (existsSync('/opt/ros') ? readdirSync('/opt/ros') : [])
  .sort()
  .map((distro) => `/opt/ros/${distro}`)
  .findLast((folder) => existsSync(`${folder}/setup.bash`) && existsSync(`${folder}/bin/ros2`));
