# How the selectors of one fleet find out which of them publishes. Robots need not read it.

string run_id
string node       # the selector's full node name
bool active       # publishes the fleet's assignments; false on standby
float64 duration  # seconds for which it has been active; 0 on standby
string[] leaders  # its present leaders, which a selector that takes over keeps
