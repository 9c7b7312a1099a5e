<?xml version="1.0"?>
<package format="3">
  <name>consumer</name>
  <version>0.1.0</version>
  <description>Uses the messages of leader_selection from C and C++</description>
  <maintainer email="maintainers@users.noreply.leaderselection.example">Leaderselection maintainers</maintainer>
  <license>Apache-2.0</license>

  <buildtool_depend>ament_cmake</buildtool_depend>
  <depend>leader_selection</depend>

  <export>
    <build_type>ament_cmake</build_type>
  </export>
</package>
