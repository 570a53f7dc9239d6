# ROS Driver firmware of spring 2024 (0.93) that sends a filtered IMU in SI units.
version: 1
name: ros_e3
family: ros
default_main: 2
imu_squelched: true
imu_smoothed: true

recognise:
  - has: [L, R, gx, gy, gz, ax, ay, az, mx, my, mz, odl, odr, v]
    lacks: [tus]
    order: [gx, ax]
    below: { v: 100 }

frames:
  1001:
    - { key: L, quantity: left_speed }
    - { key: R, quantity: right_speed }
    - { key: odl, quantity: left_travel }
    - { key: odr, quantity: right_travel }
    - { key: v, quantity: voltage }
    # Negated, and less the reading at boot. The offset puts back the gravity of a level boot.
    - { key: ax, quantity: acceleration_x, sign: -1 }
    - { key: ay, quantity: acceleration_y, sign: -1 }
    - { key: az, quantity: acceleration_z, sign: -1, offset: 9.80665 }
    - { key: gx, quantity: angular_velocity_x }
    - { key: gy, quantity: angular_velocity_y }
    - { key: gz, quantity: angular_velocity_z }
    # The compass has y and z opposite to the gyro's.
    - { key: mx, quantity: magnetic_field_x, scale: 1.0e-6 }
    - { key: my, quantity: magnetic_field_y, scale: 1.0e-6, sign: -1 }
    - { key: mz, quantity: magnetic_field_z, scale: 1.0e-6, sign: -1 }
    # Degrees, pan positive right. A servo that was never read shows as `unread`.
    - { key: pan, quantity: pan_joint, scale: 0.017453292519943295, sign: -1, unread: -179.9560394 }
    - { key: tilt, quantity: tilt_joint, scale: 0.017453292519943295, unread: 179.9560394 }
    # The arm: millimetres, radians and raw servo loads.
    - { key: x, quantity: arm_tip_x, scale: 0.001, when: b }
    - { key: 'y', quantity: arm_tip_y, scale: 0.001, when: b }
    - { key: z, quantity: arm_tip_z, scale: 0.001, when: b }
    - { key: b, quantity: arm_base_joint }
    - { key: s, quantity: arm_shoulder_joint }
    - { key: e, quantity: arm_elbow_joint }
    - { key: t, quantity: arm_hand_joint }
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
