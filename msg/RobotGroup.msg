# Robots that belong together: a cell of the partition, or a source component.

string[] robots
