# The only neighbours that one robot is to follow. It names whom to follow, not whom
# to ignore, so that a newcomer in range cannot break the proof.

string robot_id
string[] follow
