# The settings that owners change most. docs/parameters.md lists them all, with their defaults.
# Copy this file, and name the copy with `params_file:=` or `--params-file`.

/**/ugv_base:
  ros__parameters:
    model: auto # wave_rover, ugv01, ugv02, rasp_rover, ugv_rover, ugv_beast or jetbot_mini
    module: auto # none, pan_tilt or arm
    port: auto # or a device, such as /dev/ttyAMA0
    heartbeat_timeout: 0.2 # s that the board waits for a dead computer. The default is 0.5
    cmd_vel:
      timeout: 0.6 # s without a command until the robot stops
    limits: # 0 is the model's top speed, and no ramp
      linear_speed: 0.0 # m/s
      angular_speed: 0.0 # rad/s
      linear_acceleration: 0.0 # m/s^2
      angular_acceleration: 0.0 # rad/s^2
    wheels:
      follow_gyro: true # turn at the rate commanded, whatever the floor. The default is false
    lidar:
      port: none # auto, or a device
    guard:
      enabled: false # true needs a lidar, and stops the robot ahead of obstacles
    odom:
      publish_tf: true # false where an EKF publishes it
    web:
      enabled: false

/**/ugv_camera:
  ros__parameters:
    camera:
      # enabled: true # for `ugv up`, the service and the launch file
      width: 640
      height: 480
      flip: none # rotate_180 for a camera mounted upside down

/**/ugv_sound:
  ros__parameters:
    sound:
      enabled: false
      volume: 1.0
      voice: en

/**/ugv_vision:
  ros__parameters:
    vision:
      # tasks: [faces] # starts this node, and the camera
      follow: none
