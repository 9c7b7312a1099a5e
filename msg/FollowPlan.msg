# Which links the robots are to use, so that few leaders prove the fleet controllable.
# Published like LeaderAssignment while there is a leader budget, and once more when it is lifted.
# That last plan is never renewed, so it is not `satisfied`.

std_msgs/Header header
string run_id
uint64 revision           # rises when a list or the leaders change
uint64 topology_revision  # the topology that this was computed from
bool satisfied            # the guarantee holds once every robot below uses its list
bool within_budget
string[] leaders
FollowList[] robots       # a robot that is not named uses all its links
