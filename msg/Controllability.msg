# What is known about one leader set on one topology.

int32 NOT_COMPUTED=-1

std_msgs/Header header
string run_id
uint64 revision            # of the assignment that this describes
uint64 topology_revision   # of the topology that this describes
float64 solve_time         # seconds that the selection took

string[] leaders
string guarantee           # the one asked for: symmetry, nominal or strong
bool satisfied             # that guarantee holds
string verdict             # proven, nominal, nearly_uncontrollable, uncontrollable or not_proven
string[] unheard           # named as neighbours but not reporting; while there are any, nothing is claimed

bool symmetry              # the paper's criterion, which proves no controllability
bool nominal               # controllable with the reported weights
bool strong                # controllable with every admissible weight
bool rests_on_promises     # the forcing relies on a coupling's `invertible`

uint32 states
RobotGroup[] cells         # robots in one cell look alike to the leaders
float64 entropy            # of that partition, in nats
RobotGroup[] leaderless_sources
uint32 forced_states       # a lower bound on the controllable dimension
string[] unforced          # robots with a state that forcing does not reach
int32 nominal_rank         # or NOT_COMPUTED
float64 margin             # or NOT_COMPUTED
string not_computed        # why the rank or the margin is missing; empty if neither is

bool fragility_computed    # if false, the next two say nothing
Link[] critical_links      # losing any one of them breaks the guarantee
string[] critical_robots   # likewise
