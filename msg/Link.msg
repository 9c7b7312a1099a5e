# One direction of a link.

string speaker
string listener  # hears the speaker
