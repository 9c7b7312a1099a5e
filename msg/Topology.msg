# Who hears whom. A robot sends its own report. A simulator or a ground station
# sends many, which are applied at once.

std_msgs/Header header  # not used for timing: a report's age counts from its arrival
RobotReport[] robots
