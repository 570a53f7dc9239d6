# Nav2 for every model. navigation.launch.py fills in the variables, in a copy of this file too.
# The planner, behaviours and progress checker are Nav2's default plugins and are left unnamed, because
# their names differ between distributions.

/**/controller_server:
  ros__parameters:
    controller_frequency: 20.0
    failure_tolerance: 0.5
    progress_checker:
      required_movement_radius: 0.2
      movement_time_allowance: 15.0
    # From Kilted on, the default behaviour trees ask for the goal checker by this name.
    goal_checker_plugins: [general_goal_checker]
    general_goal_checker:
      plugin: nav2_controller::SimpleGoalChecker
      xy_goal_tolerance: 0.05
      yaw_goal_tolerance: 0.2
    controller_plugins: [FollowPath]
    # Pure pursuit needs no model of how the robot answers, which suits wheels that skid.
    FollowPath:
      plugin: nav2_regulated_pure_pursuit_controller::RegulatedPurePursuitController
      desired_linear_vel: $(var speed)
      lookahead_dist: 0.35
      transform_tolerance: 0.3
      # The firmware's speed control stutters when asked for much less than these.
      min_approach_linear_velocity: 0.08
      regulated_linear_scaling_min_speed: 0.12
      approach_velocity_scaling_dist: 0.4
      regulated_linear_scaling_min_radius: 0.5
      cost_scaling_dist: 0.3
      inflation_cost_scaling_factor: 5.0
      use_rotate_to_heading: true
      rotate_to_heading_angular_vel: $(var turn_rate)
      rotate_to_heading_min_angle: 0.6
      # Each turn command may exceed the measured rate by only this much times one period. A lower
      # value never gets skidding wheels going.
      max_angular_accel: 20.0

/**/local_costmap/local_costmap:
  ros__parameters:
    global_frame: $(var frame_prefix)odom
    robot_base_frame: $(var frame_prefix)base_footprint
    footprint: '$(var footprint)'
    footprint_padding: 0.02
    update_frequency: 5.0
    publish_frequency: 2.0
    # Otherwise rviz2 gets none while the robot stands.
    always_send_full_costmap: true
    rolling_window: true
    width: 3
    height: 3
    resolution: 0.025
    plugins: $(var local_layers)
    obstacle_layer:
      plugin: nav2_costmap_2d::ObstacleLayer
      observation_sources: scan
      scan:
        topic: $(var scan_topic)
        data_type: LaserScan
        clearing: true
        inf_is_valid: true
        max_obstacle_height: 2.0
        # The controller stops driving once the lidar has been silent for this many seconds.
        expected_update_rate: 1.0
    inflation_layer:
      plugin: nav2_costmap_2d::InflationLayer
      inflation_radius: 0.45
      cost_scaling_factor: 5.0

/**/global_costmap/global_costmap:
  ros__parameters:
    global_frame: $(var global_frame)
    robot_base_frame: $(var frame_prefix)base_footprint
    footprint: '$(var footprint)'
    # The planner treats the robot as the circle inside its footprint. This covers the corners.
    footprint_padding: 0.08
    update_frequency: 2.0
    publish_frequency: 1.0
    # Without a map, goals must lie in a window of this size around the robot.
    rolling_window: $(var mapless)
    width: 12
    height: 12
    resolution: 0.05
    plugins: $(var global_layers)
    static_layer:
      plugin: nav2_costmap_2d::StaticLayer
      map_topic: $(var map_topic)
    obstacle_layer:
      plugin: nav2_costmap_2d::ObstacleLayer
      observation_sources: scan
      scan:
        topic: $(var scan_topic)
        data_type: LaserScan
        clearing: true
        inf_is_valid: true
        max_obstacle_height: 2.0
    inflation_layer:
      plugin: nav2_costmap_2d::InflationLayer
      inflation_radius: 0.6
      cost_scaling_factor: 4.0

/**/planner_server:
  ros__parameters:
    expected_planner_frequency: 1.0
    GridBased:
      # A goal inside an obstacle fails, rather than succeeding somewhere near it.
      tolerance: 0.05

/**/behavior_server:
  ros__parameters:
    global_frame: $(var frame_prefix)odom
    local_frame: $(var frame_prefix)odom
    robot_base_frame: $(var frame_prefix)base_footprint
    transform_tolerance: 0.3
    max_rotational_vel: $(var turn_rate)
    min_rotational_vel: 0.8

/**/bt_navigator:
  ros__parameters:
    global_frame: $(var global_frame)
    robot_base_frame: $(var frame_prefix)base_footprint
    transform_tolerance: 0.3
    # Milliseconds. Nav2's own values are too short for a busy Raspberry Pi.
    default_server_timeout: 1000
    wait_for_service_timeout: 10000

/**/amcl:
  ros__parameters:
    global_frame_id: $(var global_frame)
    odom_frame_id: $(var frame_prefix)odom
    base_frame_id: $(var frame_prefix)base_footprint
    scan_topic: $(var scan_topic)
    laser_max_range: 12.0
    update_min_d: 0.1
    update_min_a: 0.15
    # The map's origin, where mapping began, until rviz2's "2D Pose Estimate" says otherwise.
    set_initial_pose: true

/**/slam_toolbox:
  ros__parameters:
    map_frame: $(var global_frame)
    odom_frame: $(var frame_prefix)odom
    base_frame: $(var frame_prefix)base_footprint
    scan_topic: $(var scan_topic)
    map_name: $(var map_topic)
    # slam_toolbox puts its map half a cell off, so with cells of 5 cm a wall may be 5 cm out.
    resolution: 0.02
    # A cell is a wall if enough beams reach it and this share ends in it. That keeps noise out.
    min_pass_through: 4
    occupancy_threshold: 0.2
    max_laser_range: 12.0
    map_update_interval: 2.0
    minimum_travel_distance: 0.2
    minimum_travel_heading: 0.2
