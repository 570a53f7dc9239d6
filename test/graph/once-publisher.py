"""For each line of input, does what `ros2 topic pub --once /cmd_vel` does with that speed."""

import sys
import time

import rclpy
from geometry_msgs.msg import Twist

rclpy.init()
node = rclpy.create_node('once')
for line in sys.stdin:
    publisher = node.create_publisher(Twist, 'cmd_vel', 10)
    while publisher.get_subscription_count() == 0:
        time.sleep(0.1)
    command = Twist()
    command.linear.x = float(line)
    publisher.publish(command)
    time.sleep(0.1)
    node.destroy_publisher(publisher)
