# ROS Driver firmware of May 2024 (0.93), which sends a quaternion.
version: 1
name: ros_e4
family: ros
default_main: 2
imu_smoothed: true

recognise:
  - { has: [L, R, r, p, 'y', q0, ax, ay, az, gx, gy, gz, odl, odr, v] }

frames:
  1001:
    - { key: L, quantity: left_speed }
    - { key: R, quantity: right_speed }
    - { key: odl, quantity: left_travel }
    - { key: odr, quantity: right_travel }
    - { key: v, quantity: voltage }
    # The same rotation as q0 to q3.
    - { key: r, quantity: roll }
    - { key: p, quantity: pitch }
    - { key: 'y', quantity: yaw }
    # In g. With an arm these keys hold its tip instead.
    - { key: ax, quantity: acceleration_x, scale: 9.80665, unless: ab }
    - { key: ay, quantity: acceleration_y, scale: 9.80665, unless: ab }
    - { key: az, quantity: acceleration_z, scale: 9.80665, unless: ab }
    - { key: gx, quantity: angular_velocity_x }
    - { key: gy, quantity: angular_velocity_y }
    - { key: gz, quantity: angular_velocity_z }
    # Degrees, pan positive right. A servo that was never read shows as `unread`.
    - { key: pan, quantity: pan_joint, scale: 0.017453292519943295, sign: -1, unread: -179.9560394 }
    - { key: tilt, quantity: tilt_joint, scale: 0.017453292519943295, unread: 179.9560394 }
    # The arm: millimetres, radians and raw servo loads.
    - { key: ax, quantity: arm_tip_x, scale: 0.001, when: ab }
    - { key: ay, quantity: arm_tip_y, scale: 0.001, when: ab }
    - { key: az, quantity: arm_tip_z, scale: 0.001, when: ab }
    - { key: ab, quantity: arm_base_joint }
    - { key: as, quantity: arm_shoulder_joint }
    - { key: ae, quantity: arm_elbow_joint }
    - { key: at, quantity: arm_hand_joint }
    - { key: torB, quantity: arm_base_load }
    - { key: torS, quantity: arm_shoulder_load }
    - { key: torE, quantity: arm_elbow_load }
    - { key: torH, quantity: arm_hand_load }
  1051:
    # The arm: millimetres, radians and raw servo loads.
    - { key: x, quantity: arm_tip_x, scale: 0.001 }
    - { key: 'y', quantity: arm_tip_y, scale: 0.001 }
    - { key: z, quantity: arm_tip_z, scale: 0.001 }
    - { key: b, quantity: arm_base_joint }
    - { key: s, quantity: arm_shoulder_joint }
    - { key: e, quantity: arm_elbow_joint }
    - { key: t, quantity: arm_hand_joint }
    - { key: torB, quantity: arm_base_load }
    - { key: torS, quantity: arm_shoulder_load }
    - { key: torE, quantity: arm_elbow_load }
    - { key: torH, quantity: arm_hand_load }
