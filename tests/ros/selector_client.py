"""A running leader_selector, and robots that report to it."""

from diagnostic_msgs.msg import DiagnosticStatus
from leader_selection.msg import Controllability, Coupling, LeaderAssignment, RobotReport, Topology
from std_srvs.srv import Trigger
from support import LATCHED, RELIABLE

OK, WARN, ERROR = DiagnosticStatus.OK, DiagnosticStatus.WARN, DiagnosticStatus.ERROR

# However loaded the machine is, nobody times out unless the test is about that.
PATIENT = {"startup_wait": 0.0, "robot_timeout": 0.0}


def report(robot, *neighbors, **fields):
    couplings = [Coupling(neighbor=neighbor) for neighbor in neighbors]
    return RobotReport(robot_id=robot, couplings=couplings, **fields)


def reports(links):
    """One report for each robot of the (speaker, listener) pairs."""
    heard = {robot: [] for link in links for robot in link}
    for speaker, listener in links:
        heard[listener].append(speaker)
    return [report(robot, *neighbors) for robot, neighbors in heard.items()]


def both_ways(links):
    return [*links, *((listener, speaker) for speaker, listener in links)]


def line(length):
    return both_ways([(f"r{robot}", f"r{robot + 1}") for robot in range(1, length)])


def size(assignment):
    return len(assignment.leaders) + len(assignment.followers)


class Selector:
    """Starts the node, and returns once it hears the test's reports."""

    def __init__(self, ros, namespace="", qos=RELIABLE, arguments=(), **parameters):
        self.ros = ros
        self.node = ros.start("leader_selector", PATIENT | parameters, namespace, arguments)
        self.assignments = ros.subscribe(LeaderAssignment, f"{namespace}/leaders", LATCHED)
        self.analyses = ros.subscribe(Controllability, f"{namespace}/controllability", LATCHED)
        self.publisher = ros.publisher(Topology, f"{namespace}/topology", qos)
        self._wait_until_heard()

    def _wait_until_heard(self):
        """Discovery is not mutual at once, and a report sent too early would be lost."""
        probe = self.ros.repeat(0.05, self.send)
        self.node.wait_for_output("the first message has arrived")
        probe.cancel()

    def send(self, *robots):
        self.publisher.publish(Topology(robots=robots))

    def snapshot(self):
        return self.node.call(Trigger, "snapshot")

    def wait_for_leaders(self, *leaders):
        return self.assignments.wait_for(lambda it: it.leaders == list(leaders) and not it.stale)

    def wait_for_size(self, robots):
        return self.assignments.wait_for(lambda it: size(it) == robots and not it.stale)

    def wait_for_analysis(self, assignment):
        def describes_it(analysis):
            revisions = (analysis.revision, analysis.topology_revision)
            return revisions == (assignment.revision, assignment.topology_revision)

        return self.analyses.wait_for(describes_it)

    def wait_for_row(self, component, level, start):
        name = f"{self.node.full_name.lstrip('/')}: {component}"
        return self.ros.wait_for_status(
            name, lambda row: row.level == level and row.message.startswith(start)
        )
