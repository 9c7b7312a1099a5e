# Whom a robot's controller follows now. Send it when that changes, and with every report.

string robot_id
string run_id     # of the plan in force; empty for none
uint64 revision   # of that plan
bool follows_all  # no list is in force
string[] follow
