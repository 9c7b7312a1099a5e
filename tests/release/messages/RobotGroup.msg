string[] robots
