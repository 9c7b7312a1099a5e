"""Turns a plan into the actions of ROS's `launch`."""

import launch_ros.actions
from launch.actions import (
    DeclareLaunchArgument,
    ExecuteProcess,
    GroupAction,
    OpaqueFunction,
    Shutdown,
)

from launch import Action, LaunchContext, LaunchDescription

from .plan import Command, Node, Plan


def describe(plan: Plan) -> LaunchDescription:
    def start(context: LaunchContext) -> list[Action]:
        programs = plan.programs(context.launch_configurations)
        # Before any starts, or a missing one would end the launch halfway, with a traceback.
        for program in programs:
            program.require_installed()
        return [action(program) for program in programs]

    declarations = [
        DeclareLaunchArgument(argument.name, default_value="", description=argument.description)
        for argument in plan.arguments()
    ]
    # Outside a group, these empty defaults would replace those of a file that includes this one.
    return LaunchDescription([GroupAction([*declarations, OpaqueFunction(function=start)])])


def action(program: Node | Command) -> Action:
    if isinstance(program, Command):
        return ExecuteProcess(cmd=program.words, output="screen", on_exit=Shutdown())
    return launch_ros.actions.Node(
        package=program.package,
        executable=program.executable,
        namespace=program.namespace,
        parameters=program.parameter_files(),
        arguments=program.arguments,
        output="screen",
    )
