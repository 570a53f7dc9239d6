<?xml version="1.0"?>
<package format="3">
  <name>ugv_base</name>
  <version>0.1.0</version>
  <description>ROS 2 driver for Waveshare UGV robots and the Yahboom JetBot-mini</description>
  <!-- The format demands an address, and the project has none. -->
  <maintainer email="ugv-base@example.invalid">The ugv_base project</maintainer>
  <license>MIT</license>

  <!-- Node.js 20 and npm are needed too. rosdep's keys for them would install older ones. -->
  <buildtool_depend>ament_cmake</buildtool_depend>
  <buildtool_depend>rosidl_default_generators</buildtool_depend>

  <depend>action_msgs</depend>
  <depend>geometry_msgs</depend>
  <!-- rclnodejs is linked against these, and gets its message types when this package is built. -->
  <depend>rcl</depend>
  <depend>rcl_action</depend>
  <depend>rcl_lifecycle</depend>
  <depend>diagnostic_msgs</depend>
  <depend>nav_msgs</depend>
  <depend>rcl_interfaces</depend>
  <depend>sensor_msgs</depend>
  <depend>std_msgs</depend>
  <depend>std_srvs</depend>
  <depend>tf2_msgs</depend>
  <build_depend>ros2cli</build_depend>

  <exec_depend>ament_index_python</exec_depend>
  <exec_depend>launch</exec_depend>
  <exec_depend>launch_ros</exec_depend>
  <exec_depend>python3-yaml</exec_depend>
  <exec_depend>rosidl_default_runtime</exec_depend>

  <member_of_group>rosidl_interface_packages</member_of_group>

  <export>
    <build_type>ament_cmake</build_type>
  </export>
</package>
