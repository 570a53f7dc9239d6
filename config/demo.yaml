# What `npm start` shows, on top of ugv_base.yaml: a simulated robot in a room, with its lidar, its
# camera and the dashboard. Nothing is downloaded until a vision task that needs it is switched on.

/**/ugv_base:
  ros__parameters:
    module: pan_tilt
    simulator:
      scan: true
    guard:
      enabled: true
    web:
      enabled: true

/**/ugv_camera:
  ros__parameters:
    camera:
      source: simulator

/**/ugv_vision:
  ros__parameters:
    vision:
      enabled: true
