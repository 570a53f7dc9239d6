"""An action client that outlives the driver. Each line of input is a distance, and "once" or "insist"."""

import sys

import rclpy
from action_msgs.msg import GoalStatusArray
from rclpy.action import ActionClient
from rclpy.qos import qos_profile_action_status_default as latched
from ugv_base.action import DriveDistance

rclpy.init()
node = rclpy.create_node('lasting_client')
client = ActionClient(node, DriveDistance, 'go')
seen = []
node.create_subscription(GoalStatusArray, 'go/_action/status', seen.append, latched)
client.wait_for_server()
print('ready', flush=True)

for line in sys.stdin:
    distance, manner = line.split()
    goal = DriveDistance.Goal(distance=float(distance))
    client.send_goal_async(goal)
    # As everywhere in ROS, a request is lost if the new server has not been discovered yet.
    while manner == 'insist' and not (seen and seen[-1].status_list[-1].status == 6):
        rclpy.spin_until_future_complete(node, client.send_goal_async(goal), timeout_sec=2)
    if seen:
        print(f'statuses: {sorted({goal.status for goal in seen[-1].status_list})}', flush=True)
    print(f'sent {distance}', flush=True)
