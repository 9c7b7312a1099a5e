# Who leads. Published on change and at each heartbeat.

std_msgs/Header header
uint64 revision           # rises when the leader set changes
uint64 topology_revision  # the topology that this was computed from
bool stale                # a newer topology is still being solved, or a receipt or a report is still to come
string[] leaders
string[] followers        # a robot in neither list has not been heard
bool satisfied            # the guarantee holds for that topology

string run_id             # new each time the selector starts; revisions compare only within a run
string[] promoted         # leaders that the previous revision did not have
string[] demoted          # leaders of the previous revision that no longer lead
string[] reasons          # why each of `leaders` leads: role, kept, source, symmetry, repair, exchange or minimum
string algorithm          # gwls, sbm or pem
string guarantee          # symmetry, nominal or strong
bool minimal              # no leader can be dropped
bool proven_minimum       # no smaller set meets the guarantee
uint32 lower_bound        # no set with fewer leaders meets the guarantee
bool rests_on_promises    # the proof relies on a coupling's `invertible`
string[] out_of_reach     # robots for which no permitted set meets the guarantee
string[] unheard          # robots whose links are unknown; while there are any, nothing is claimed
