// Gazebo's end of the stand-in bridge. The arguments are pairs of a message type and a topic.
//   prints  TOPIC SEC NSEC                             for a clock
//           TOPIC SEC NSEC FRAME X Y Z QX QY QZ QW     for odometry
//   reads   TOPIC VX VY WZ                             for a twist

#include <iostream>
#include <map>
#include <sstream>
#include <string>

#include <gz/msgs/clock.pb.h>
#include <gz/msgs/odometry.pb.h>
#include <gz/msgs/twist.pb.h>
#include <gz/transport/Node.hh>

using gz::transport::MessageInfo;

template <typename... Words>
void print(const Words &... words)
{
  std::ostringstream line;
  line.precision(17);
  ((line << words << ' '), ...) << '\n';
  std::cout << line.str() << std::flush;
}

void print_clock(const gz::msgs::Clock & clock, const MessageInfo & info)
{
  print(info.Topic(), clock.sim().sec(), clock.sim().nsec());
}

void print_odometry(const gz::msgs::Odometry & odometry, const MessageInfo & info)
{
  std::string frame;
  for (const auto & entry : odometry.header().data()) {
    if (entry.key() == "frame_id") {
      frame = entry.value(0);
    }
  }
  const auto & stamp = odometry.header().stamp();
  const auto & at = odometry.pose().position();
  const auto & facing = odometry.pose().orientation();
  print(info.Topic(), stamp.sec(), stamp.nsec(), frame, at.x(), at.y(), at.z(),
    facing.x(), facing.y(), facing.z(), facing.w());
}

int main(int count, char ** words)
{
  gz::transport::Node node;
  std::map<std::string, gz::transport::Node::Publisher> commands;
  for (int next = 1; next + 1 < count; next += 2) {
    const std::string type = words[next], topic = words[next + 1];
    if (type == "gz.msgs.Clock") {
      node.Subscribe(topic, print_clock);
    } else if (type == "gz.msgs.Odometry") {
      node.Subscribe(topic, print_odometry);
    } else {
      commands[topic] = node.Advertise<gz::msgs::Twist>(topic);
    }
  }

  std::cin.tie(nullptr);
  std::string topic;
  for (double x, y, turn; std::cin >> topic >> x >> y >> turn;) {
    gz::msgs::Twist twist;
    twist.mutable_linear()->set_x(x);
    twist.mutable_linear()->set_y(y);
    twist.mutable_angular()->set_z(turn);
    commands.at(topic).Publish(twist);
  }
}
