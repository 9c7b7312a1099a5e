#include <leader_selection/msg/leader_assignment.hpp>
#include <rosidl_typesupport_cpp/message_type_support.hpp>

int main()
{
  using leader_selection::msg::LeaderAssignment;
  const auto * support = rosidl_typesupport_cpp::get_message_type_support_handle<LeaderAssignment>();
  return support != nullptr && !LeaderAssignment().satisfied ? 0 : 1;
}
