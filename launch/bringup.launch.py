"""`ugv up`: the driver, and the other nodes that the arguments or the parameter file ask for."""

from pathlib import Path

from launch import LaunchDescription
from launch.actions import DeclareLaunchArgument, OpaqueFunction
from launch.substitutions import LaunchConfiguration
from launch_ros.actions import Node

DEFAULT_PARAMS_FILE = Path(__file__).parent.parent / 'config' / 'ugv_base.yaml'

# Launch argument: (parameter, description). One that is left empty sets nothing.
PARAMETERS = {
    'model': ('model', 'The robot, such as ugv_rover or jetbot_mini, or auto.'),
    'module': ('module', 'What is fitted on top: none, pan_tilt, arm or auto.'),
    'port': ('port', 'The serial device, or auto.'),
    'sim': ('sim', 'true drives a simulated robot.'),
    'web': ('web.enabled', 'true serves the dashboard.'),
    'lidar': ('lidar.port', "The lidar's device, auto or none."),
    'guard': ('guard.enabled', 'true slows and stops the robot ahead of obstacles.'),
    'camera': ('camera.enabled', 'true also starts ugv_camera.'),
    'sound': ('sound.enabled', 'true also starts ugv_sound.'),
    'vision': ('vision.enabled', 'true also starts ugv_vision, and the camera for it.'),
    'frame_prefix': ('frame_prefix', 'Put before every frame name, as in robot1/.'),
    'transport': ('transport', 'auto, rclnodejs or embedded.'),
}
# launch's own conditions take these too.
BOOLEANS = {'1': 'true', '0': 'false'}


def start_nodes(context):
    def given(argument):
        return LaunchConfiguration(argument).perform(context)

    # The last value wins. As plain arguments, values reach the nodes' own checks unchanged, and a
    # missing file is an error where launch_ros would only warn.
    words = ['up']
    if given('params_file'):
        words += ['--params-file', str(Path(given('params_file')).expanduser())]
    for argument, (parameter, _) in PARAMETERS.items():
        value = given(argument)
        if parameter.endswith('.enabled'):
            value = BOOLEANS.get(value, value)
        if value:
            words += ['-p', f'{parameter}:={value}']
    return [
        Node(
            package='ugv_base',
            executable='ugv',
            exec_name='ugv_base',
            namespace=given('namespace') or None,
            arguments=words,
            output='screen',
        )
    ]


def generate_launch_description():
    declarations = [
        (argument, '', f'{description} Left empty, the parameter file decides.')
        for argument, (_, description) in PARAMETERS.items()
    ] + [
        ('namespace', '', 'The namespace of all the nodes.'),
        ('params_file', str(DEFAULT_PARAMS_FILE), 'A parameter file for all the nodes.'),
    ]
    return LaunchDescription([
        *(
            DeclareLaunchArgument(name, default_value=default, description=description)
            for name, default, description in declarations
        ),
        OpaqueFunction(function=start_nodes),
    ])
