#include <leader_selection/msg/robot_report.h>
#include <leader_selection/msg/topology.h>

int main(void)
{
  leader_selection__msg__Topology topology;
  bool is_built = leader_selection__msg__Topology__init(&topology) &&
    leader_selection__msg__RobotReport__Sequence__init(&topology.robots, 1);
  return is_built && topology.robots.data[0].role == leader_selection__msg__RobotReport__ROLE_ANY ? 0 : 1;
}
