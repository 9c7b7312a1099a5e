# One robot's couplings and wishes. Replaces that robot's previous report.

uint8 ROLE_ANY=0
uint8 ROLE_LEADER=1    # must lead
uint8 ROLE_FOLLOWER=2  # may not lead

string robot_id
Coupling[] couplings  # the robots that this one hears
uint8 role
float32 preference    # the higher one wins a tie
bool leading          # acts as a leader now; a restarted selector keeps such robots
bool leaving          # remove this robot at once
