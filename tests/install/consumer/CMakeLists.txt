cmake_minimum_required(VERSION 3.20)
project(consumer C CXX)

find_package(ament_cmake REQUIRED)
find_package(leader_selection REQUIRED)

add_executable(from_c main.c)
target_link_libraries(from_c leader_selection::leader_selection__rosidl_generator_c)

add_executable(from_cpp main.cpp)
target_compile_features(from_cpp PRIVATE cxx_std_17)
target_link_libraries(from_cpp leader_selection::leader_selection__rosidl_typesupport_cpp)

install(TARGETS from_c from_cpp DESTINATION bin)
ament_package()
