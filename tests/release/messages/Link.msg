string speaker
string listener
