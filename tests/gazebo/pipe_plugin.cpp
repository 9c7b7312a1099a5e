// Gazebo 11 has neither Harmonic's systems nor a bridge to ROS 2 Jazzy. This world plugin does
// their work over the server's standard streams, and classic.py is the other end.
//
//   in:   ROBOT VX VY
//   out:  state NANOSECONDS, then ROBOT X Y for each robot

#include <gazebo/common/common.hh>
#include <gazebo/physics/physics.hh>

#include <cstdlib>
#include <iostream>
#include <map>
#include <mutex>
#include <sstream>
#include <thread>

class PipePlugin : public gazebo::WorldPlugin {
 public:
  void Load(gazebo::physics::WorldPtr loaded, sdf::ElementPtr) override {
    world = loaded;
    std::thread([this] { ReadCommands(); }).detach();
    on_step = gazebo::event::Events::ConnectWorldUpdateBegin([this](const auto &) { Step(); });
  }

  // Harmonic rebuilds its systems on a reset, so they forget their commands too.
  void Reset() override {
    std::lock_guard<std::mutex> lock(mutex);
    velocities.clear();
    next_report = 0;
  }

 private:
  static constexpr double kReportSeconds = 0.04;

  void ReadCommands() {
    std::string robot;
    double x, y;
    while (std::cin >> robot >> x >> y) {
      std::lock_guard<std::mutex> lock(mutex);
      velocities[robot].Set(x, y, 0);
    }
    // However the other end went, the server does not outlive it.
    std::_Exit(0);
  }

  void Step() {
    std::lock_guard<std::mutex> lock(mutex);
    for (const auto &model : world->Models()) {
      if (!model->IsStatic()) model->SetLinearVel(velocities[model->GetName()]);
    }
    if (world->SimTime() >= next_report) {
      next_report = world->SimTime() + kReportSeconds;
      Report();
    }
  }

  void Report() const {
    const auto now = world->SimTime();
    std::ostringstream line;
    line << "state " << now.sec * 1'000'000'000LL + now.nsec;
    for (const auto &model : world->Models()) {
      if (model->IsStatic()) continue;
      const auto position = model->WorldPose().Pos();
      line << ' ' << model->GetName() << ' ' << position.X() << ' ' << position.Y();
    }
    std::cout << line.str() << std::endl;
  }

  gazebo::physics::WorldPtr world;
  gazebo::event::ConnectionPtr on_step;
  std::mutex mutex;
  std::map<std::string, ignition::math::Vector3d> velocities;
  gazebo::common::Time next_report;
};

GZ_REGISTER_WORLD_PLUGIN(PipePlugin)
