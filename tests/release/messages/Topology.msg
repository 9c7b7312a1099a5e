std_msgs/Header header
RobotReport[] robots
