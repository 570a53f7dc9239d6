"""Prints the next map as one line of JSON: the centres of its occupied cells, and its resolution."""

import json

import rclpy
from nav_msgs.msg import OccupancyGrid


def show(grid):
    info = grid.info
    corner = info.origin.position
    occupied = [
        [
            corner.x + (index % info.width + 0.5) * info.resolution,
            corner.y + (index // info.width + 0.5) * info.resolution,
        ]
        for index, value in enumerate(grid.data)
        if value > 50
    ]
    print(json.dumps({'resolution': info.resolution, 'occupied': occupied}))
    raise SystemExit


rclpy.init()
node = rclpy.create_node('read_map')
node.create_subscription(OccupancyGrid, 'map', show, 1)
rclpy.spin(node)
