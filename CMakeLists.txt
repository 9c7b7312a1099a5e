cmake_minimum_required(VERSION 3.20)
project(leader_selection)

option(LEADER_SELECTION_MESSAGES_ONLY "Build the messages alone, which needs no Rust" OFF)

# r2r, the Rust client library, would say so only after minutes of building.
if(NOT LEADER_SELECTION_MESSAGES_ONLY)
  file(STRINGS scripts/ros-distributions.txt supported)
  if(NOT "$ENV{ROS_DISTRO}" IN_LIST supported)
    list(JOIN supported ", " supported)
    message(FATAL_ERROR "The nodes cannot be built for ROS 2 '$ENV{ROS_DISTRO}'. Source one of: "
      "${supported}. The messages and the Python client need no Rust: build them alone with "
      "--cmake-args -DLEADER_SELECTION_MESSAGES_ONLY=ON")
  endif()
endif()

find_package(ament_cmake REQUIRED)
find_package(rosidl_default_generators REQUIRED)
find_package(std_msgs REQUIRED)

file(GLOB messages CONFIGURE_DEPENDS RELATIVE "${PROJECT_SOURCE_DIR}" msg/*.msg)
rosidl_generate_interfaces(${PROJECT_NAME} ${messages} DEPENDENCIES std_msgs)
ament_export_dependencies(rosidl_default_runtime std_msgs)
ament_package()

# Optional, because ./dev builds the messages from a copy and imports the client from the checkout.
install(DIRECTORY client/leader_selection_client DESTINATION "${PYTHON_INSTALL_DIR}" OPTIONAL
  PATTERN __pycache__ EXCLUDE)

if(NOT LEADER_SELECTION_MESSAGES_ONLY)
  find_program(CARGO cargo HINTS "$ENV{CARGO_HOME}/bin" "$ENV{HOME}/.cargo/bin")
  if(NOT CARGO)
    message(FATAL_ERROR "The nodes need cargo. Install Rust from https://rustup.rs, or build "
      "the messages alone with --cmake-args -DLEADER_SELECTION_MESSAGES_ONLY=ON")
  endif()
  foreach(package diagnostic_msgs geometry_msgs nav_msgs rcl_interfaces rosgraph_msgs
      sensor_msgs std_srvs tf2_msgs visualization_msgs)
    find_package(${package} REQUIRED)
  endforeach()

  install(DIRECTORY config gazebo launch DESTINATION share/${PROJECT_NAME}
    PATTERN __pycache__ EXCLUDE PATTERN leader_selection_launch EXCLUDE)
  install(DIRECTORY launch/leader_selection_launch DESTINATION "${PYTHON_INSTALL_DIR}"
    PATTERN __pycache__ EXCLUDE)

  # r2r finds messages only in an installed prefix, so cargo runs as the last install step.
  configure_file(cmake/install_nodes.cmake.in install_nodes.cmake @ONLY)
  install(SCRIPT "${PROJECT_BINARY_DIR}/install_nodes.cmake")
endif()
