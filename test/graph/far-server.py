"""Offers /ns/far, for the contract node to call."""

import rclpy
from std_srvs.srv import SetBool

rclpy.init()
node = rclpy.create_node('far')
node.create_service(
    SetBool, '/ns/far', lambda request, _: SetBool.Response(success=request.data, message='from rclpy')
)
print('ready')
rclpy.spin(node)
